using Microsoft.Extensions.DependencyInjection.Extensions;

namespace Do.Hosting.Tests.Parity;

/// <summary>Makes a step's call on a service collection, as code that knows nothing of Do would.</summary>
internal static class HostCalls
{
    public static void Apply(IServiceCollection services, Step step)
    {
        if (step.Verb is Verb.RemoveAll or Verb.RemoveAllAndAdd)
        {
            _ = step.Key.Name is null ? services.RemoveAll(step.Key.Service.Type) : services.RemoveAllKeyed(step.Key.Service.Type, step.Key.Name);
        }

        switch (step.Verb)
        {
            case Verb.Add or Verb.RemoveAllAndAdd:
                services.Add(Describe(step));
                break;
            case Verb.TryAdd:
                services.TryAdd(Describe(step));
                break;
            case Verb.Replace:
                services.Replace(Describe(step));
                break;
            case Verb.Decorate or Verb.DecorateInline or Verb.Override:
                Change(services, step);
                break;
        }
    }

    public static object? Get(IServiceProvider provider, Need need)
    {
        var type = need.Arity == Arity.All ? need.Key.Service.CollectionType : need.Key.Service.Type;
        var found = need.Key.Name is null ? provider.GetService(type) : provider.GetKeyedService(type, need.Key.Name);
        return found is null && need.Arity != Arity.Optional ? throw new InvalidOperationException($"The host has no {need}.") : found;
    }

    private static ServiceDescriptor Describe(Step step)
    {
        var (type, name, lifetime) = (step.Key.Service.Type, step.Key.Name, Enum.Parse<ServiceLifetime>($"{step.Lifetime}"));
        return step.Recipe switch
        {
            { Site: { } site } => new(type, name, site.Class, lifetime),
            { Style: Style.Value } => new(type, name, Runner.ValueOf(step)),
            { Style: Style.Forward or Style.Alias } => Factory(step.Key, lifetime, provider => Get(provider, step.Recipe.Needs[0])!),
            _ => Factory(step.Key, lifetime, provider => step.Make([.. Needs(provider, step)])),
        };
    }

    private static void Change(IServiceCollection services, Step step)
    {
        var type = step.Key.Service.Type;
        var old = services.Last(descriptor => descriptor.ServiceType == type && Equals(descriptor.ServiceKey, step.Key.Name));
        var hidden = $"inside {step.Label}";
        services[services.IndexOf(old)] = Factory(step.Key, old.Lifetime, provider => step.Verb switch
        {
            Verb.Decorate => step.Make([provider.GetRequiredKeyedService(type, hidden), .. Needs(provider, step)]),
            Verb.DecorateInline => step.Make([InstanceOf(old) ?? Create(provider, old), .. Needs(provider, step)]),
            _ => step.Make([.. Needs(provider, step)]),
        });

        if (step.Verb == Verb.Decorate)
        {
            services.Add(InstanceOf(old) is { } instance ? new(type, hidden, instance) : new(type, hidden, (provider, _) => Create(provider, old), old.Lifetime));
        }
    }

    private static object? InstanceOf(ServiceDescriptor descriptor) =>
        descriptor.IsKeyedService ? descriptor.KeyedImplementationInstance : descriptor.ImplementationInstance;

    private static object Create(IServiceProvider provider, ServiceDescriptor descriptor) => descriptor.IsKeyedService
        ? descriptor.KeyedImplementationFactory?.Invoke(provider, descriptor.ServiceKey) ?? ActivatorUtilities.CreateInstance(provider, descriptor.KeyedImplementationType!)
        : descriptor.ImplementationFactory?.Invoke(provider) ?? ActivatorUtilities.CreateInstance(provider, descriptor.ImplementationType!);

    private static ServiceDescriptor Factory(Slot key, ServiceLifetime lifetime, Func<IServiceProvider, object> factory) =>
        key.Name is null ? new(key.Service.Type, factory, lifetime) : new(key.Service.Type, key.Name, (provider, _) => factory(provider), lifetime);

    private static IEnumerable<object?> Needs(IServiceProvider provider, Step step) => step.Recipe.Needs.Select(need => Get(provider, need));
}
