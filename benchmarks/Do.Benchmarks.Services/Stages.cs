using Microsoft.Extensions.Logging;

namespace Do.Benchmarks;

/// <summary>One of twelve scoped services that each take a logger. <see cref="Fulfilment"/> is the top.</summary>
public abstract class Stage(ILogger logger)
{
    protected Stage(ILogger logger, Stage first, Stage second)
        : this(logger)
    {
        First = first ?? throw new ArgumentNullException(nameof(first));
        Second = second ?? throw new ArgumentNullException(nameof(second));
    }

    public ILogger Logger { get; } = logger ?? throw new ArgumentNullException(nameof(logger));

    public Stage? First { get; }

    public Stage? Second { get; }
}

public sealed class Fulfilment(ILogger<Fulfilment> logger, Billing billing, Shipping shipping) : Stage(logger, billing, shipping);

public sealed class Billing(ILogger<Billing> logger, Invoicing invoicing, Charging charging) : Stage(logger, invoicing, charging);

public sealed class Shipping(ILogger<Shipping> logger, Packing packing, Routing routing) : Stage(logger, packing, routing);

public sealed class Invoicing(ILogger<Invoicing> logger, Numbering numbering, Taxing taxing) : Stage(logger, numbering, taxing);

public sealed class Charging(ILogger<Charging> logger, Screening screening, Taxing taxing) : Stage(logger, screening, taxing);

public sealed class Packing(ILogger<Packing> logger, Weighing weighing, Labelling labelling) : Stage(logger, weighing, labelling);

public sealed class Routing(ILogger<Routing> logger, Weighing weighing, Screening screening) : Stage(logger, weighing, screening);

public sealed class Numbering(ILogger<Numbering> logger) : Stage(logger);

public sealed class Taxing(ILogger<Taxing> logger) : Stage(logger);

public sealed class Screening(ILogger<Screening> logger) : Stage(logger);

public sealed class Weighing(ILogger<Weighing> logger) : Stage(logger);

public sealed class Labelling(ILogger<Labelling> logger) : Stage(logger);
