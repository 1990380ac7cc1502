namespace Do.Generators.Tests;

public sealed class CompositionAnalyzerTests
{
    private const string Types = """
        class Db;
        interface IRepo;
        record Repo(Db Db) : IRepo;
        record Api(IRepo Repo);
        record Takes<T>(T Value);
        record Replica([Named("replica")] Db Db);
        record Egg(Hen Hen);
        record Hen(Egg Egg);
        record LazyHen(Lazy<Takes<LazyHen>> Egg);
        record Composite(IEnumerable<IRepo> All) : IRepo;
        record Cached(IRepo Inner, Db Db) : IRepo;
        record Looping(IRepo Inner, Api Api) : IRepo;
        record Plain : IRepo;
        interface IStore<T>;
        record Store<T>(Db Db) : IStore<T>;
        record Memory<T> : IStore<T>;
        record Logged<T>(IStore<T> Inner, Db Db) : IStore<T>;
        interface IJob<T>;
        record Job(Db Db) : IJob<int>;
        record First : IJob<long>;
        record Second : IJob<long>;
        static class Keys { public static readonly NamedKey<Db> Replica = "replica"; }
        class DbModule : IModule
        {
            public string Name => "db";
            public virtual void Register(Injector injector) => injector.Provide<Db>();
        }
        """;

    [Theory]
    [InlineData("i.Provide<Api>(); i.{|DO0008:Provide<IRepo, Repo>|}();", "Path: Api -> IRepo -> Db.")]
    [InlineData("i.{|DO0008:Provide|}(x => new Repo(x.Invoke<Db>()));", "Path: Repo -> Db.")]
    [InlineData("i.{|DO0008:Provide|}(async (x, token) => new Repo(await x.InvokeAsync<Db>(token)));", "Path: Repo -> Db.")]
    [InlineData("i.Provide<Db>(); i.{|DO0008:Provide<Replica>|}();", "Path: Replica -> Db \"replica\".")]
    [InlineData("i.Provide(Keys.Replica); i.{|DO0008:Provide<Repo>|}();", "Path: Repo -> Db.")]
    [InlineData("i.Provide(Key<Db>.Unique()); i.{|DO0008:Provide<Replica>|}();", "Db \"replica\"")]
    [InlineData("i.{|DO0008:Provide<Takes<Lazy<Db>>>|}();", "-> Db.")]
    [InlineData("i.{|DO0008:Alias<IRepo, Repo>|}();", "Path: IRepo -> Repo.")]
    [InlineData("i.{|DO0008:Decorate<Db>|}((_, db) => db);", "Path: Db.")]
    [InlineData("i.{|DO0008:OverrideValue|}(new Db());", "Path: Db.")]
    [InlineData("i.{|DO0008:Provide<Repo>|}(); using var scope = i.CreateScope(); scope.Invoke<Repo>(); i.Seal();", "Path: Repo -> Db.")]
    [InlineData("Add(i); void Add(Injector other) => other.{|DO0008:Provide<Repo>|}();", "Path: Repo -> Db.")]
    [InlineData("i.Use(m => m.Provide<Db>().Tag(\"a\").Private()); i.{|DO0008:Provide<Repo>|}();", "Path: Repo -> Db.")]
    [InlineData("i.Provide<Db>(); i.{|DO0009:ProvideValue|}(new Db());", "Db is registered already, at App.cs:")]
    [InlineData("i.Provide(Keys.Replica); i.{|DO0009:ProvideScoped<Db>|}(\"replica\");", "Db \"replica\" is registered")]
    [InlineData("i.Use(new DbModule()); i.{|DO0009:Provide<Db>|}();", "Db is registered")]
    [InlineData("i.Provide<(int A, int B)>(_ => default); i.{|DO0009:ProvideValue|}((1, 2));", "is registered")]
    [InlineData("i.Provide<Takes<Egg>>(); i.{|DO0010:Provide<Egg>|}(); i.ProvideTransient<Hen>();", "Egg -> Hen -> Egg.")]
    [InlineData("i.{|DO0010:Provide<IRepo, Composite>|}();", "IRepo -> IRepo.")]
    [InlineData("i.{|DO0011:Provide<Api>|}(); i.ProvideTransient<Repo>(); i.Alias<IRepo, Repo>(); i.ProvideScoped<Db>();", "Path: Api -> IRepo -> Repo -> Db.")]
    [InlineData("i.Provide<Api>(); i.{|DO0011:Provide<IRepo, Repo>|}(); i.ProvidePlaceholder<Db>();", "Path: IRepo -> Db.")]
    [InlineData("i.{|DO0011:Provide<Takes<Func<Db>>>|}(); i.ProvideScoped<Db>();", "Db is scoped")]
    [InlineData("i.{|DO0010:Provide<IRepo, Plain>|}(); i.Provide<Api>(); i.Decorate<IRepo, Looping>();", "IRepo -> Api -> IRepo.")]
    [InlineData("i.{|DO0010:Provide<Db>|}(); i.Provide<Repo>(); i.Decorate<Db>((x, _) => x.Invoke<Repo>().Db);", "Db -> Repo -> Db.")]
    [InlineData("i.{|DO0011:Provide<IRepo, Plain>|}(); i.ProvideScoped<Db>(); i.Decorate<IRepo, Cached>();", "Path: IRepo -> Db.")]
    [InlineData("i.{|DO0011:Provide<IRepo, Plain>|}(); i.ProvideScoped<Db>(); if (flag) i.Decorate<IRepo>((x, r) => new Cached(r, x.Invoke<Db>()));", "Path: IRepo -> Db.")]
    [InlineData("i.Provide<IRepo, Plain>(); i.{|DO0008:Decorate<IRepo, Cached>|}();", "Path: IRepo -> Db.")]
    [InlineData("i.Provide<Db>(); i.{|DO0008:Decorate<IRepo, Cached>|}();", "Path: IRepo.")]
    [InlineData("i.{|DO0010:Provide<IRepo, Composite>|}(Key<IRepo>.Unique());", "IRepo -> IRepo.")]
    [InlineData("i.{|DO0011:Provide<Takes<Db[]>>|}(); i.ProvideScoped(Key<Db>.Unique());", "Path: Takes<Db[]> -> Db.")]
    [InlineData("i.{|DO0011:Provide|}(x => x.InvokeAll<Db>().Count); i.ProvideScoped(Key<Db>.Unique());", "Path: int -> Db.")]
    [InlineData("i.{|DO0011:Provide<Takes<Db[]>>|}(); i.ProvideScoped<Db[]>(_ => []);", "Path: Takes<Db[]> -> Db[].")]
    [InlineData("i.Provide<Db>(name); i.{|DO0008:Provide<Repo>|}();", "Path: Repo -> Db.")]
    [InlineData("i.Provide<Takes<IStore<int>>>(); i.{|DO0008:Provide|}(typeof(IStore<>), typeof(Store<>));", "Path: Takes<IStore<int>> -> IStore<int> -> Db.")]
    [InlineData("i.{|DO0011:Provide<Takes<IStore<int>>>|}(); i.ProvideScoped(typeof(IStore<>), typeof(Memory<>));", "IStore<int> is scoped")]
    [InlineData("i.Provide(typeof(IStore<>), typeof(Memory<>)); i.{|DO0009:Provide|}(typeof(IStore<>), typeof(Store<>)); i.Provide<Db>(); i.Invoke<IStore<int>>();", "IStore<int> is registered")]
    [InlineData("i.{|DO0011:Provide<IStore<int>, Memory<int>>|}(); i.ProvideScoped<Db>(); i.Decorate(typeof(IStore<>), typeof(Logged<>));", "Path: IStore<int> -> Db.")]
    [InlineData("i.{|DO0008:ProvideAll|}(typeof(IJob<>), Lifetime.Scoped);", "Path: IJob<int> -> Db.")]
    [InlineData("i.ProvideAll<IJob<long>>(Lifetime.Scoped); i.{|DO0008:ProvideScoped<Takes<IJob<long>>>|}();", "-> IJob<long>.")]
    [InlineData("i.ProvideAll<IJob<long>>(Lifetime.Scoped); i.{|DO0011:Provide<Takes<IJob<long>[]>>|}();", "IJob<long> is scoped")]
    [InlineData("i.Provide<Db>(); i.ProvideAll<IJob<int>>(Lifetime.Scoped); i.{|DO0009:Provide<IJob<int>, Job>|}();", "IJob<int> is registered")]
    public async Task Fault_IsAnErrorWithItsPath(string statements, string expected) =>
        Assert.Contains(expected, Assert.Single(await VerifyAsync(Composition(statements))));

    [Theory]
    [InlineData("i.Provide<Api>(); i.Provide<IRepo, Repo>(); i.ProvideValue(new Db());")]
    [InlineData("i.Provide<Takes<Db?>>(); i.Provide<Takes<IEnumerable<Db>>>(); i.Provide<Takes<Injector>>(); i.Provide<Takes<Lazy<Db>?>>();")]
    [InlineData("i.Provide<Replica>(); i.Provide(Keys.Replica);")]
    [InlineData("i.Provide<Replica>(); i.Provide<Db>(name);")]
    [InlineData("i.Provide<LazyHen>(); i.Provide<Takes<LazyHen>>();")]
    [InlineData("i.Provide(Key<Db>.Unique()); i.Provide(Key<Db>.Unique());")]
    [InlineData("i.Provide<Db>(Key<Db>.Named(1)); i.Provide<Db>(Key<Db>.Named(1L)); i.Provide<Db>(\"1\");")]
    [InlineData("i.Provide<Repo>(); if (flag) i.Provide<Db>(); else i.ProvideScoped<Db>();")]
    [InlineData("if (flag) { i.Provide<Db>(); return; } i.Provide<Db>();")]
    [InlineData("A(i); B(i); void A(Injector x) { if (flag) return; x.Provide<Db>(); } void B(Injector x) { if (!flag) return; x.Provide<Db>(); }")]
    [InlineData("i.Provide<Db>(); try { i.Provide<Db>(); } catch (DuplicateServiceException) { }")]
    [InlineData("i.Provide(x => new Repo(flag ? x.Invoke<Db>() : new Db()));")]
    [InlineData("i.Provide<Repo>(); more(i);")]
    [InlineData("i.Provide<Repo>(); i.Use(more);")]
    [InlineData("i.Provide<Repo>(); i.Use(module);")]
    [InlineData("i.Provide<Repo>(); var all = new[] { i };")]
    [InlineData("i.Provide<Repo>(); Add<Db>(i); void Add<T>(Injector x) where T : notnull, new() => x.Provide(_ => new T());")]
    [InlineData("i.Provide<Repo>(); Again(i); void Again(Injector x) { if (flag) Again(x); }")]
    [InlineData("i.Provide<Repo>(); var same = i; same.Provide<Db>();")]
    [InlineData("i.Provide<Db>(); i = new Injector(); i.Provide<Db>();")]
    [InlineData("i.Provide<Db>(); var scope = i.CreateScope(); scope.Provide<Db>(); scope.Provide<Repo>();")]
    [InlineData("i.ProvideScoped<Repo>(); i.CreateScope().ProvideValue(new Db());")]
    [InlineData("i.Provide<Egg>(); i.Provide<Hen>(); i.OverrideValue(new Hen(null!));")]
    [InlineData("i.Use(new DbModule()); i.Use(new DbModule()); i.Provide<Repo>();")]
    [InlineData("i.Use(\"a\", m => m.Provide<Repo>(), new DbModule());")]
    [InlineData("i.Use(m => { m.Provide<Db>().Private(); m.Provide<Repo>(); }); i.ProvideScoped<Db>();")]
    [InlineData("i.Use(m => { var db = m.Provide<Db>(); db.Private(); }); i.Provide<Db>();")]
    [InlineData("i.Provide<Takes<IServiceProvider>>();")]
    [InlineData("i.Provide<Repo>(); Add(i); void Add(Injector x, NamedKey<Db> key = default) => x.Provide(key);")]
    [InlineData("i.Provide<Takes<Func<Db>>>(); i.ProvideValue<Func<Db>>(() => new());")]
    [InlineData("i.Provide<Takes<Db[]>>(); i.ProvideValue<Db[]>([]); i.ProvideScoped<Db>();")]
    [InlineData("Add(i); Add(i); void Add(Injector x) => x.Provide(Key<Db>.Unique());")]
    [InlineData("i.ProvideScoped<IRepo, Plain>(); i.ProvideScoped<Db>(); i.Decorate<IRepo, Cached>();")]
    [InlineData("i.Provide<Takes<IStore<int>>>(); i.ProvideScoped(typeof(IStore<>), typeof(Store<>)); i.Provide<IStore<int>, Memory<int>>();")]
    [InlineData("i.Provide<Takes<IStore<int>>>(); i.Provide<IStore<int>, Memory<int>>(); i.ProvideScoped(typeof(IStore<>), typeof(Store<>));")]
    [InlineData("i.Provide<Takes<IStore<int>>>(); i.Provide(typeof(IStore<>), typeof(Memory<>)); if (flag) i.Provide<IStore<int>, Memory<int>>();")]
    [InlineData("i.Provide<Takes<IStore<int>>>(); i.Provide(typeof(IStore<>), typeof(Memory<>)); i.Provide(typeof(IStore<>), typeof(Memory<>));")]
    [InlineData("i.Invoke<IStore<int>>(); i.Provide<Db>(); i.Provide<IStore<long>, Memory<long>>(); i.Decorate(typeof(IStore<>), typeof(Logged<>));")]
    [InlineData("i.Provide<Db>(); i.Provide<IJob<int>, Job>(); i.ProvideAll(typeof(IJob<>), Lifetime.Scoped); i.Provide<Takes<IJob<int>>>();")]
    public async Task WhatMayWorkAtRunTime_IsNoError(string statements) => await VerifyAsync(Composition(statements));

    [Fact]
    public async Task MethodsAndModules_AreFollowed() => await VerifyAsync(Types + """
        sealed class EmptyModule : DbModule { public override void Register(Injector injector) { } }
        class RepoModule : IModule
        {
            public string Name => "repo";
            public IEnumerable<IModule> Imports => [new EmptyModule(), App.Shared];
            public void Register(Injector injector) => injector.{|DO0008:Provide<IRepo, Repo>|}();
        }
        class HenModule : IModule
        {
            public string Name => "hen";
            public IEnumerable<IModule> Imports { get { yield return new EmptyModule(); } }
            void IModule.Register(Injector injector) => injector.Provide<Hen>();
        }
        static class App
        {
            public static readonly IModule Shared = new HenModule();
            [Composition]
            static Injector Build()
            {
                var injector = new Injector();
                injector.AddApi().Use(new RepoModule());
                injector.Use(Eggs);
                return injector;
            }
            static Injector AddApi(this Injector injector) { injector.Provide<Api>(); return injector; }
            static void Eggs(Injector injector) => injector.ProvideValue(new Egg(null!));
        }
        """);

    [Theory]
    [InlineData("[Composition(IsPartial = true)]", "")]
    [InlineData("[Composition]", "static void AddDo(Action<Injector> register) { } static void Main() => AddDo(Compose);")]
    [InlineData("[Composition]", "static void Main() { var i = new Injector(); i.ProvideValue(new Db()); Compose(i); }")]
    [InlineData("[Composition]", "[Composition] static void Outer(Injector i) { Compose(i); i.Provide<Db>(); }")]
    [InlineData("[Composition]", "static void Run(Action<Injector> more) { var i = new Injector(); more(i); Compose(i); }")]
    [InlineData("[Composition]", "static void Run(Func<Injector> make) { var i = make(); Compose(i); }")]
    public async Task ServicesFromElsewhere_AreNotMissing_ButOtherFaultsRemain(string attribute, string members) => await VerifyAsync(Types + $$"""
        static class App
        {
            {{attribute}}
            static void Compose(Injector i) { i.Provide<Repo>(); i.{|DO0009:Provide<Repo>|}(); }
            {{members}}
        }
        """);

    [Fact]
    public async Task CallerThatAddsOtherServices_LeavesTheErrorStanding() => await VerifyAsync(Types + """
        static class App
        {
            [Composition]
            static Injector Build() { var i = new Injector(); i.Provide<Repo>(); i.{|DO0008:Provide<Api>|}(); return i; }
            static void Main() { var i = Build(); i.Provide<Db>(); }
        }
        """);

    [Fact]
    public async Task LocalFunctionAndLambda_CanBeCompositions() => await VerifyAsync(Types + """
        static class App
        {
            static Action<Injector> Both()
            {
                [Composition] static void Local(Injector i) => i.{|DO0008:Provide<Repo>|}();
                Action<Injector> lambda = [Composition] (i) => i.{|DO0008:Provide<Api>|}();
                return lambda + Local;
            }
        }
        """);

    [Fact]
    public async Task MethodWithoutTheAttribute_IsNotChecked() =>
        await VerifyAsync(Types + "static class App { static void Compose(Injector i) { i.Provide<Repo>(); i.Provide<Repo>(); } }");

    [Fact]
    public async Task ChainAThousandDeep_HasAShortenedPath()
    {
        var links = Enumerable.Range(0, 999).ToList();
        var messages = await VerifyAsync($$"""
            {{string.Concat(links.Select(n => $"class S{n} {{ public S{n}(S{n + 1} next) {{ }} }}\n"))}}
            class S999 { public S999(string missing) { } }
            static class App
            {
                [Composition]
                static void Compose(Injector i) { {{string.Concat(links.Select(n => $"i.ProvideTransient<S{n}>();\n"))}} i.{|DO0008:Provide<S999>|}(); }
            }
            """);

        Assert.Contains("S19 -> ... 961 more ... -> S981", messages[0]);
    }

    private static string Composition(string statements) => Types + $$"""
        static class App
        {
            [Composition]
            static void Compose(Injector i, bool flag, string name, Action<Injector> more, IModule module) { {{statements}} }
        }
        """;
}
