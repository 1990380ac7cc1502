using System.Globalization;
using Do;
using Microsoft.Extensions.Configuration;
using Modules;

// begin-snippet: configuration-catalog
var catalog = new ModuleCatalog()
    .Add("shop", settings => new ShopModule(new Shop(
        settings.Required("Name"), settings.Required("Currency"), settings.Required<decimal>("Price"))))
    .Add("mail", settings => new ChannelModule("mail", new Mail(settings.Required("Host"), settings.Optional("Port", 25))))
    .Add("sms", settings => new ChannelModule("sms", new Sms(settings.Required("Token"))))
    .Add(new ChannelModule("console", new Terminal()));
// end-snippet

try
{
    var file = Path.GetFullPath(args is [var given, ..] ? given : Path.Combine(AppContext.BaseDirectory, "modules.json"));
    var configuration = new ConfigurationBuilder().AddSettingsFile(file).AddEnvironmentVariables().Build();

    // begin-snippet: configuration-use
    using var injector = new Injector();
    injector.Use(catalog, configuration.GetSection("Modules"));
    // end-snippet

    var shop = injector.Invoke<Shop>();
    Console.WriteLine(string.Create(CultureInfo.InvariantCulture, $"{shop.Name} sells tea for {shop.Currency}{shop.Price:0.00}."));
    foreach (var channel in injector.InvokeAll<IChannel>())
    {
        Console.WriteLine($"Receipts go {channel.Route}.");
    }

    return 0;
}
catch (Exception error) when (error is InjectorException or InvalidDataException or IOException)
{
    Console.Error.WriteLine(error.Message);
    if (error is InvalidDataException { InnerException: { } cause })
    {
        Console.Error.WriteLine($"  {SettingsFiles.Describe(cause)}");
    }

    return 1;
}
