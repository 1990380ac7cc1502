using Do;

namespace Modules;

internal interface IChannel
{
    string Route { get; }
}

internal sealed record Shop(string Name, string Currency, decimal Price);

internal sealed record Mail(string Host, int Port) : IChannel
{
    public string Route => $"by mail through {Host}:{Port}";
}

internal sealed record Sms(string Token) : IChannel
{
    public string Route => "by text message";
}

internal sealed class Terminal : IChannel
{
    public string Route => "to the console";
}

internal sealed class ShopModule(Shop shop) : IModule
{
    public string Name => "shop";

    public void Register(Injector injector) => injector.ProvideValue(shop);
}

internal sealed class ChannelModule(string name, IChannel channel) : IModule
{
    public string Name => name;

    public void Register(Injector injector) => injector.ProvideValue(name, channel);
}
