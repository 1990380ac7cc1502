namespace Do.Benchmarks;

/// <summary>Sums up measurements that were taken in turns.</summary>
internal static class Ratios
{
    public static double Median(IEnumerable<double> values) => Quartile([.. values.Order()], 2);

    /// <summary>The median and the quartiles of the rounds' ratios.</summary>
    public static string Of(IEnumerable<double> dividends, IEnumerable<double> divisors)
    {
        var ratios = dividends.Zip(divisors, (dividend, divisor) => dividend / divisor).Order().ToList();
        return $"{Quartile(ratios, 2):G3} ({Quartile(ratios, 1):G3} to {Quartile(ratios, 3):G3})";
    }

    private static double Quartile(List<double> sorted, int quarters) => sorted[sorted.Count * quarters / 4];
}
