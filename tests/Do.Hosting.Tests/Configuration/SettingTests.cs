using System.Globalization;
using System.Net;
using System.Text;
using Microsoft.Extensions.Configuration;

namespace Do.Hosting.Tests;

public sealed class SettingTests
{
    private const string Refused = "refused";

    static SettingTests() => Environment.SetEnvironmentVariable("DO_SETTING_WORD", "word");

    [Theory]
    [InlineData("10.000", Refused)]
    [InlineData("-1.000", Refused)]
    [InlineData("10,000", Refused)]
    [InlineData("1.000.000", Refused)]
    [InlineData("1e-30", Refused)]
    [InlineData("1.000000000000000000000000000001", Refused)]
    [InlineData("10000", "10000")]
    [InlineData("587.00", "587")]
    [InlineData("1e4", "10000")]
    [InlineData("0.0", "0")]
    public void WholeNumber_IsReadAsMeantOrRefused(string text, string expected) => Assert.Equal([expected, expected], [Read<int>(text), Read<long>(text)]);

    [Theory]
    [InlineData("1.125", "1.125")]
    [InlineData("0e5", "0")]
    [InlineData("Infinity", "Infinity")]
    [InlineData("1e999", Refused)]
    [InlineData("1e-999", Refused)]
    [InlineData("1.000,5", Refused)]
    public void Fraction_IsReadAsMeantOrRefused(string text, string expected) => Assert.Equal([expected, expected], [Read<double>(text), Read<float>(text)]);

    [Theory]
    [InlineData("24:00:00", Refused)]
    [InlineData("-48:30:00.5", Refused)]
    [InlineData("1.0", Refused)]
    [InlineData("23:59:59.5", "23:59:59.5000000")]
    [InlineData("1.00:00:00", "1.00:00:00")]
    [InlineData("1:02:03:04", "1.02:03:04")]
    [InlineData("01:30", "01:30:00")]
    public void Duration_IsReadAsMeantOrRefused(string text, string expected) => Assert.Equal(expected, Read<TimeSpan>(text, "c"));

    [Theory]
    [InlineData("01.02.2026", Refused)]
    [InlineData("1/2/2026", Refused)]
    [InlineData("01-02-2026 10:00", Refused)]
    [InlineData("01/02/03", Refused)]
    [InlineData("1 Feb", Refused)]
    [InlineData("1 Feb 10:00:00 +0100", Refused)]
    [InlineData("10:30", Refused)]
    [InlineData("2026-02-01", "2026-02-01")]
    [InlineData("1 Feb 2026", "2026-02-01")]
    [InlineData("12/31/2026", "2026-12-31")]
    [InlineData("02/02/2026", "2026-02-02")]
    public void Date_IsReadAsMeantOrRefused(string text, string expected) =>
        Assert.All([Read<DateOnly>(text, "yyyy-MM-dd"), Read<DateTime>(text, "yyyy-MM-dd"), Read<DateTimeOffset>(text, "yyyy-MM-dd")], read => Assert.Equal(expected, read));

    [Fact]
    public void TimeWithAZone_IsInUtcOnEveryMachine() => Assert.Equal("2026-02-01T09:00:00.0000000Z", Read<DateTime>("2026-02-01T10:00:00+01:00", "O"));

    [Theory]
    [InlineData("10.1", Refused)]
    [InlineData("010.0.0.1", Refused)]
    [InlineData("8080", Refused)]
    [InlineData("10.0.0.1", "10.0.0.1")]
    [InlineData("::1", "::1")]
    public void Address_IsReadAsMeantOrRefused(string text, string expected) => Assert.Equal(expected, Read<IPAddress>(text));

    [Theory]
    [InlineData("pa$$word", "pa$$word")]
    [InlineData("pa$word$PATH${", "pa$word$PATH${")]
    [InlineData("$NOT_SET_ANYWHERE", "$NOT_SET_ANYWHERE")]
    [InlineData("${DO_SETTING_WORD} $DO_SETTING_WORD", "word word")]
    [InlineData("${NOT_SET_ANYWHERE}", Refused)]
    public void TextFromTheEnvironmentOrACommandLine_KeepsItsDollars(string text, string expected)
    {
        var prefix = $"DO_{Guid.NewGuid():N}_";
        Environment.SetEnvironmentVariable($"{prefix}Modules__Sms__Value", text);
        var environment = File("""{ "Value": "$$" }""").AddEnvironmentVariables(prefix).Build();
        using var chained = new ConfigurationManager();
        chained.AddConfiguration(environment);

        Assert.All(
            [environment, chained, File("{}").AddCommandLine([$"Modules:Sms:Value={text}"]).Build()],
            configuration => Assert.Equal(expected, Load(configuration, settings => settings.Required("Value"))));
    }

    [Theory]
    [InlineData("""{ "Enabled": false }""", "Sms:Enabled=", "off")]
    [InlineData("""{ "Enabled": false }""", "Sms=", "off")]
    [InlineData("false", "Sms=", "off")]
    [InlineData("""{ "Enabled": true }""", "Sms:Enabled=", "on")]
    [InlineData("""{ "Enabled": false }""", "Sms=true", "on")]
    [InlineData("false", "Sms:Enabled=true", "on")]
    [InlineData("true", "Sms:Enabled=false", "off")]
    [InlineData("""{ "Enabled": true }""", "Sms=false", "off")]
    [InlineData("""{ "Enabled": false }""", "Sms:Token=x", "off")]
    [InlineData("""{ "Token": "x" }""", "Sms:Enabled=", Refused)]
    [InlineData("{}", "Sms=true Sms:Enabled=false", Refused)]
    public void Switch_IsDecidedByTheLastSourceThatGivesOne(string file, string later, string expected) =>
        Assert.Equal(expected, Load(File(file).AddCommandLine([.. later.Split(' ').Select(setting => $"Modules:{setting}")]).Build(), _ => "on"));

    private static IConfigurationBuilder File(string sms) =>
        new ConfigurationBuilder().AddJsonStream(new MemoryStream(Encoding.UTF8.GetBytes($$"""{ "Modules": { "Sms": {{sms}} } }""")));

    private static string Read<T>(string text, string? format = null)
        where T : IParsable<T>, IFormattable => Load(
            File($$"""{ "Value": "{{text}}" }""").Build(), settings => settings.Required<T>("Value").ToString(format, CultureInfo.InvariantCulture), text);

    private static string Load(IConfiguration configuration, Func<ModuleSettings, string> read, string secret = "hunter2")
    {
        var result = "off";
        using var injector = new Injector();
        try
        {
            injector.Use(new ModuleCatalog().Add("sms", settings => new DelegateModule(result = read(settings), _ => { })), configuration.GetSection("Modules"));
            return result;
        }
        catch (InjectorException error)
        {
            Assert.Contains("\"Modules:Sms", error.Message);
            Assert.DoesNotContain(secret, error.Message);
            return Refused;
        }
    }
}
