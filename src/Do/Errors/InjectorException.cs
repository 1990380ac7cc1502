namespace Do;

/// <summary>The base of Do's errors. The message gives the cause, the path and the remedy.</summary>
public class InjectorException : InvalidOperationException
{
    internal InjectorException(ErrorText text, Exception? innerException = null)
        : base(text.ToString(), innerException) => (Keys, Path) = (text.Keys, text.Path);

    /// <summary>The services from the one that was asked for to the one at fault. It is empty if no service was being resolved.</summary>
    public IReadOnlyList<string> Path { get; }

    internal IReadOnlyList<ServiceKey> Keys { get; }
}

/// <summary>A key is not registered, is hidden by a module, or is a placeholder that the scope did not supply.</summary>
public sealed class ServiceNotFoundException : InjectorException
{
    internal ServiceNotFoundException(ErrorText text)
        : base(text)
    {
    }

    internal bool IsPlaceholder { get; init; }
}

/// <summary>A key, or the name of a module, is taken already.</summary>
public sealed class DuplicateServiceException : InjectorException
{
    internal DuplicateServiceException(ErrorText text)
        : base(text)
    {
    }
}

/// <summary>More than one registration fits an <c>InvokeAs</c>.</summary>
public sealed class AmbiguousServiceException : InjectorException
{
    internal AmbiguousServiceException(ErrorText text)
        : base(text)
    {
    }
}

/// <summary>Services need each other in order to be built, or modules import each other.</summary>
public sealed class CircularDependencyException : InjectorException
{
    internal CircularDependencyException(ErrorText text)
        : base(text)
    {
    }

    /// <summary>The members of the loop in order, each once.</summary>
    internal IReadOnlyList<ServiceKey> Loop { get; init; } = [];
}

/// <summary>A scoped service or a placeholder was reached from a singleton, or from outside any scope.</summary>
public sealed class LifetimeMismatchException : InjectorException
{
    internal LifetimeMismatchException(ErrorText text)
        : base(text)
    {
    }

    /// <summary>The singleton that would hold the scoped service, or null if it was invoked from the root.</summary>
    internal ServiceKey? Captor { get; init; }
}

/// <summary>A provider threw the <see cref="Exception.InnerException"/>, or returned null.</summary>
public sealed class ProviderException : InjectorException
{
    internal ProviderException(ErrorText text, Exception? innerException)
        : base(text, innerException)
    {
    }
}
