using System.Globalization;
using System.Net;
using System.Net.Sockets;
using System.Runtime.InteropServices;
using System.Text.RegularExpressions;

namespace Do;

/// <summary>Parses a setting in the invariant culture, and refuses the text that .NET's parsers would read by guessing.</summary>
internal static partial class SettingParser
{
    private const string NumberForm = "Write a number that the type can hold, with no separator between thousands and a point before decimals, such as 10000 or 1234.5.";
    private const string TimeForm = "Write hours:minutes:seconds, such as 00:00:30. From a day up, put the days first, such as 2.12:00:00.";
    private const string DateForm = "Write the year first, such as 2030-12-31 or 2030-12-31T18:00:00Z.";
    private const string AddressForm = "Write an IPv4 address as four numbers with no leading zeros, such as 192.0.2.1.";

    public static T Parse<T>(string text, string path)
        where T : IParsable<T>
    {
        if (!T.TryParse(text, CultureInfo.InvariantCulture, out var value) && !T.TryParse(AsPlainNumber(text), CultureInfo.InvariantCulture, out value))
        {
            throw SettingErrors.NotParsed(path, ServiceType<T>.Instance.Name, Grouped().IsMatch(text) ? NumberForm : null);
        }

        if (Doubt(value, text.Trim()) is { } remedy)
        {
            throw SettingErrors.NotParsed(path, ServiceType<T>.Instance.Name, remedy);
        }

        // The parser moves a time that has a zone to this machine's, which would make the value differ from one machine to the next.
        return value is DateTime { Kind: DateTimeKind.Local } moment ? (T)(object)moment.ToUniversalTime() : value;
    }

    // How to write the text if the value may not be what it meant, or else null.
    private static string? Doubt(object value, string text) => value switch
    {
        // 1,5 would be 15, and what is out of range would be infinite or zero.
        double or float or decimal or Half or NFloat when text.Contains(',') || (Digits(text).Length > 0 && Digits(Invariant(value)).Length == 0) => NumberForm,

        // 30 and 30:00:00 would both be thirty days.
        TimeSpan time when !text.Contains(':') || (time.Days != 0 && !WithDays().IsMatch(text)) => TimeForm,

        // 01.02.2030 would be in January, and a missing year or date would be today's.
        DateTime or DateTimeOffset or DateOnly when !PlainDate().IsMatch(text) => DateForm,

        // 10.1 would be 10.0.0.1, and 010.0.0.1 would be octal.
        IPAddress { AddressFamily: AddressFamily.InterNetwork } or IPEndPoint { AddressFamily: AddressFamily.InterNetwork } or IPNetwork { BaseAddress.AddressFamily: AddressFamily.InterNetwork }
            when !DottedQuad().IsMatch(text) => AddressForm,
        _ => null,
    };

    // JSON and YAML make no difference between 587, 587.0 and 5.87e2. But 10.000 may be ten thousand, and no digit may be rounded away.
    private static string? AsPlainNumber(string text) =>
        !Grouped().IsMatch(text) && decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && Digits(Invariant(number)) == Digits(text)
            ? number.ToString("0.############################", CultureInfo.InvariantCulture)
            : null;

    private static string Invariant(object value) => string.Create(CultureInfo.InvariantCulture, $"{value}");

    // The significant digits of a number.
    private static string Digits(string number) => string.Concat(number.TakeWhile(letter => letter is not ('e' or 'E')).Where(char.IsAsciiDigit)).Trim('0');

    [GeneratedRegex(@"^\s*[-+]?[1-9][0-9]{0,2}([.,][0-9]{3})+\s*$")]
    private static partial Regex Grouped();

    [GeneratedRegex(@"^-?[0-9]+(\.|(:[0-9]+){3})")]
    private static partial Regex WithDays();

    // The year comes first, the month is a word, or the day cannot be taken for another month. The year is always in full.
    [GeneratedRegex(
        @"^([0-9]{4}[-/. ]+[0-9]|(?=.*(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)).*(?<![0-9]|:[0-9]{2}[-+.]|\s[-+])[0-9]{4}(?![0-9])|0?(?<month>[0-9]{1,2})[-/.](1[3-9]|[23][0-9]|0?\k<month>)[-/.][0-9]{4})",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex PlainDate();

    [GeneratedRegex(@"^((0|[1-9][0-9]{0,2})\.){3}(0|[1-9][0-9]{0,2})($|[:/])")]
    private static partial Regex DottedQuad();
}
