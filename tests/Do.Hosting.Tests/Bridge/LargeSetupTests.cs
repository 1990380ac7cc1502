using System.Collections.ObjectModel;

namespace Do.Hosting.Tests;

/// <summary>Indexing the host's collection takes a pass over it, so it must not happen for each registration.</summary>
public sealed class LargeSetupTests
{
    [Fact]
    public void AliasesOfTheHostsServices_DoNotEachIndexTheCollection() => Assert.Equal(PassesFor(2), PassesFor(50));

    private static int PassesFor(int count)
    {
        var services = new CountedCollection();
        var names = Enumerable.Range(0, count).Select(number => $"{number}").ToList();
        names.ForEach(name => services.AddKeyedScoped<IClock, Clock>(name));
        services.AddDo(injector => names.ForEach(name => injector.Alias<object, IClock>(name, name)));
        return services.Passes;
    }

    private sealed class CountedCollection : Collection<ServiceDescriptor>, IServiceCollection
    {
        public int Passes { get; private set; }

        IEnumerator<ServiceDescriptor> IEnumerable<ServiceDescriptor>.GetEnumerator()
        {
            Passes++;
            return GetEnumerator();
        }
    }
}
