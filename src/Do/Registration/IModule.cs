namespace Do;

/// <summary>A named group of registrations. Load it with <c>injector.Use(module)</c>.</summary>
public interface IModule
{
    /// <summary>The name, which no other module of the injector may have.</summary>
    string Name { get; }

    /// <summary>The modules whose public services this one uses. They are loaded first.</summary>
    IEnumerable<IModule> Imports => [];

    /// <summary>Registers the module's services. If it throws, none of them is added.</summary>
    void Register(Injector injector);
}
