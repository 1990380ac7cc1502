using Autofac;
using Grace.DependencyInjection;
using Microsoft.Extensions.DependencyInjection;

namespace Do.Benchmarks;

/// <summary>One warm container of each kind. They are instance fields, so that the JIT can treat none as a constant.</summary>
public abstract class Contenders
{
    private protected Injector Lambdas { get; } = DoSetup.Lambdas();

    private protected Injector Opaque { get; } = DoSetup.Opaque();

    private protected Injector Wired { get; } = DoSetup.Wired();

    private protected ServiceProvider Provider { get; } = MicrosoftSetup.Types().BuildServiceProvider();

    private protected DependencyInjectionContainer GraceContainer { get; } = PeerSetup.Grace(Catalog.Sixteen);

    private protected PureComposition Composition { get; } = new();

    private protected SimpleInjector.Container SimpleContainer { get; } = PeerSetup.SimpleInjector(Catalog.Sixteen);

    private protected LightInject.ServiceContainer LightContainer { get; } = PeerSetup.LightInject(Catalog.Sixteen);

    private protected IContainer AutofacContainer { get; } = PeerSetup.Autofac().Build();

    private protected Settings Settings { get; } = new();

    private protected Clock Clock { get; } = new();
}
