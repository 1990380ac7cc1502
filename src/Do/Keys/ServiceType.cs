namespace Do;

/// <summary>Stands for a service type in code that is not generic. There is one instance per type.</summary>
internal abstract class ServiceType(int id)
{
    private static int _count;

    public readonly int Id = id;

    /// <summary>False for most types, whose registrations then need no search for a <c>Unique()</c> member.</summary>
    public bool HasUniqueKeys;

    public string Name => field ??= TypeNames.Format(RuntimeName, qualified: false);

    public string QualifiedName => TypeNames.Format(RuntimeName, qualified: true);

    /// <summary>What a type test can be made on. Variance skips structs, so theirs is a boxed default.</summary>
    public abstract object Sample { get; }

    protected abstract string RuntimeName { get; }

    public static int NextId() => Interlocked.Increment(ref _count);

    /// <summary>Tells whether every <paramref name="other"/> is one of this type.</summary>
    public abstract bool IsAssignableFrom(ServiceType other);

    public abstract bool IsInstance(object instance);

    /// <summary>Calls back with this type as a type argument.</summary>
    public abstract TResult Accept<TResult>(IServiceTypeVisitor<TResult> visitor);
}

/// <summary>What is behind <see cref="Key{T}"/>. A fresh process loads this for each service, so it brings no other generic type along.</summary>
internal sealed class ServiceType<T>(int id) : ServiceType(id)
    where T : notnull
{
    // The JIT folds this into a constant, which indexes an injector's table.
    public static readonly int Number = NextId();

    public static readonly ServiceType Instance = new ServiceType<T>(Number);

    public override object Sample => field ??= default(T) ?? (object)new ServiceOf<T>();

    protected override string RuntimeName => TypeNames.Of<T>();

    public override bool IsAssignableFrom(ServiceType other) => other.Sample is IServiceOf<T> or T;

    public override bool IsInstance(object instance) => instance is T;

    public override TResult Accept<TResult>(IServiceTypeVisitor<TResult> visitor) => visitor.Visit<T>();
}

/// <summary>Covariant, so that an <c>is</c> test answers "is this service a T?" without reflection.</summary>
internal interface IServiceOf<out T>;

internal sealed class ServiceOf<T> : IServiceOf<T>;

internal interface IServiceTypeVisitor<out TResult>
{
    TResult Visit<T>()
        where T : notnull;
}
