namespace Do.Benchmarks;

/// <summary>Run in each job's set-up, so that no contender wins by building something else.</summary>
internal static class Checks
{
    public static void Singleton(params Func<object>[] contenders) =>
        Each(contenders, invoke => invoke() is Settings first && ReferenceEquals(first, invoke()), "one shared instance");

    public static void Graph(params Func<Checkout>[] contenders) => Each(
        contenders,
        invoke =>
        {
            // Some containers switch to compiled code after a few calls.
            var parts = Enumerable.Range(0, 10).SelectMany(_ => Parts(invoke()));
            return parts.Distinct(ReferenceEqualityComparer.Instance).Count() == (10 * 9) + 2;
        },
        "nine new objects over two shared ones");

    public static void Request(params Func<Handler>[] contenders) => Each(
        contenders,
        invoke =>
        {
            var (first, second) = (invoke(), invoke());
            return first.Repository.Connection.Disposals == 1
                && !ReferenceEquals(first.Repository.Connection, second.Repository.Connection)
                && ReferenceEquals(first.Clock, second.Clock);
        },
        "a new connection for each request, disposed once");

    /// <summary>Each contender builds what the first does: the same classes, shared alike within and between calls, and disposed alike.</summary>
    public static void Same(params Func<object>[] contenders)
    {
        static string Describe(Func<object> invoke) => Shape.Of(Enumerable.Range(0, 10).Select(_ => invoke()).ToList());

        var expected = Describe(contenders[0]);
        Each(contenders, invoke => Describe(invoke) == expected, expected);
    }

    public static void Each<T>(Func<T>[] contenders, Predicate<Func<T>> isRight, string expected)
    {
        if (Array.Find(contenders, contender => !isRight(contender)) is { } wrong)
        {
            throw new InvalidOperationException($"{wrong.Method.Name} did not build {expected}.");
        }
    }

    public static object[] Parts(Checkout checkout)
    {
        var (prices, stock, gateway, fraud) = (checkout.Basket.Prices, checkout.Basket.Stock, checkout.Payment.Gateway, checkout.Payment.Fraud);
        return
        [
            checkout, checkout.Basket, checkout.Payment, prices, stock, gateway, fraud, prices.Taxes, gateway.Retries,
            prices.Settings, prices.Taxes.Settings, stock.Settings, gateway.Settings, gateway.Retries.Clock, fraud.Clock,
        ];
    }
}
