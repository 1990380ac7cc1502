namespace Do.Benchmarks;

public sealed class Settings;

public sealed class Clock;

public sealed class Cache;

public sealed class Mailer;

/// <summary>Gives any number of distinct service types.</summary>
public sealed class Numbered<TFirst, TSecond>;
