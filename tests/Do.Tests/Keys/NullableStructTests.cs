// Only a project with nullable checking is warned of such a key.
#nullable disable warnings

namespace Do.Tests;

public class NullableStructTests
{
    [Fact]
    public Task WithoutReferences_ComesBackWhole() => ComesBackWhole<int?>(1, 2);

    [Fact]
    public Task WithReferences_ComesBackWhole() => ComesBackWhole<(string, int)?>(("a", 1), ("b", 2));

    [Fact]
    public Task AStructOfOneReference_ComesBackWhole() => ComesBackWhole<ValueTuple<string>>(new("a"), new("b"));

    private static async Task ComesBackWhole<T>(T first, T second)
    {
        var injector = new Injector();
        injector.ProvideValue(first);
        injector.Provide("second", _ => second);

        // The later rounds are linked.
        for (var round = 0; round < 3; round++)
        {
            Assert.Equal([first, second], injector.InvokeAll<T>());
            Assert.Equal([first, second], injector.InvokeAllAs<object>());
            Assert.Equal(first, injector.Invoke<T>());
            Assert.Equal(second, injector.Invoke<T>("second"));
            Assert.Equal(first, await injector.InvokeAsync<T>(Token));
            Assert.True(injector.TryInvoke<T>(out var found));
            Assert.Equal(first, found);
        }
    }
}
