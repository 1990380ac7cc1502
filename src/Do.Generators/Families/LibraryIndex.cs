using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using System.Runtime.CompilerServices;

namespace Do.Generators;

/// <summary>
/// Finds generics in a compiled library: in its signatures, which include those of its lambdas, and in the instantiations
/// that its methods use. A library is read once, however many compilations reference it.
/// </summary>
internal sealed class LibraryIndex : ICodeIndex
{
    private static readonly ConditionalWeakTable<MetadataReference, LibraryIndex> _all = new();

    // Method bodies are not loaded, so an instantiation in one has no known owner.
    private static readonly TermDecoder.Scope _anywhere = new(int.MaxValue, 0);

    // The reader's memory lives as long as this does.
    private readonly ModuleMetadata _module;
    private readonly Lazy<Contents> _contents;

    private LibraryIndex(string assembly, ModuleMetadata module)
    {
        (Assembly, _module) = (assembly, module);
        var reader = module.GetMetadataReader();
        UsesInject = reader.TypeReferences.Any(type => reader.StringComparer.Equals(reader.GetTypeReference(type).Name, "InjectAttribute"));
        _contents = new(Read);
    }

    public string Assembly { get; }

    public bool UsesInject { get; }

    /// <summary>Null if the assembly is not a compiled one.</summary>
    public static LibraryIndex? Of(Compilation compilation, IAssemblySymbol assembly) =>
        compilation.GetMetadataReference(assembly) is PortableExecutableReference reference && assembly.Modules.FirstOrDefault()?.GetMetadata() is { } module
            ? _all.GetValue(reference, _ => new(assembly.Name, module))
            : null;

    public IEnumerable<Mention> Mentions(string name) => _contents.Value.Mentions[name];

    public bool ClosesAtRunTime(string name) => _contents.Value.ClosedAtRunTime.Contains(name);

    public IEnumerable<Term> Subjects(Func<string, bool> isVerb) => _contents.Value.Calls.Where(call => isVerb(Term.Identifier(call.Name))).Select(call => call.Arguments[1]);

    // The compiler names what it makes after the method that it comes from, as in <MapOrders>b__0_1.
    private static string SourceName(string name) => name.StartsWith("<", StringComparison.Ordinal) && name.IndexOf('>') is > 0 and var end ? name.Substring(0, end).TrimStart('<') : name;

    private static IEnumerable<Term> Generics(Term term) => term.Arguments.IsEmpty ? [] : term.Parts().Where(part => !part.Arguments.IsEmpty);

    private Contents Read()
    {
        var reader = _module.GetMetadataReader();
        var (decoder, mentions, supertypes) = (new TermDecoder(reader), new HashSet<Mention>(), new HashSet<EntityHandle>());
        foreach (var type in reader.TypeDefinitions)
        {
            ReadType(reader, decoder, type, mentions, supertypes);
        }

        // A library that declares a service, makes types at run time and asks a container for them has no other use for one that it never takes.
        var members = new HashSet<string>(reader.MemberReferences.Select(member => reader.GetString(reader.GetMemberReference(member).Name)));
        var closed = new HashSet<string>();
        if (members.Contains("MakeGenericType") && members.Any(Verbs.AsksTheHost))
        {
            closed.UnionWith(reader.TypeDefinitions.Select(type => decoder.Type(type, default).Name));
            closed.ExceptWith(mentions.Where(mention => mention.Kind == MentionKind.Needed).Select(mention => mention.Term.Name));
        }

        var calls = Enumerable.Range(1, reader.GetTableRowCount(TableIndex.MethodSpec)).Select(row => ReadCall(reader, decoder, MetadataTokens.MethodSpecificationHandle(row))).ToList();
        var types = Enumerable.Range(1, reader.GetTableRowCount(TableIndex.TypeSpec)).Select(row => (EntityHandle)MetadataTokens.TypeSpecificationHandle(row))
            .Where(type => !supertypes.Contains(type)).Select(type => decoder.Type(type, _anywhere));
        mentions.UnionWith(calls.Concat(types).SelectMany(Generics).Where(term => !term.IsOpen).Select(term => new Mention(term, null, MentionKind.Named, Assembly)));

        // Do's own Invoke explains a type that was not seen. These would give nothing, or an error that does not mention Do.
        closed.UnionWith(calls.Where(call => Term.Identifier(call.Name) is var verb && (Verbs.AsksTheHost(verb) || verb is "InvokeAll" or "InvokeAllAsync" or "TryInvoke"))
            .SelectMany(call => Generics(call.Arguments[1])).Where(term => term.IsOpen).Select(term => term.Name));
        return new(mentions.OrderBy(mention => mention.Term.Text, StringComparer.Ordinal).ToLookup(mention => mention.Term.Name), closed, calls);
    }

    private void ReadType(MetadataReader reader, TermDecoder decoder, TypeDefinitionHandle handle, HashSet<Mention> mentions, HashSet<EntityHandle> supertypes)
    {
        var (type, home) = (reader.GetTypeDefinition(handle), handle);
        while (reader.GetTypeDefinition(home) is { IsNested: true } nested && reader.StringComparer.StartsWith(nested.Name, "<"))
        {
            home = nested.GetDeclaringType();
        }

        var declared = reader.GetTypeDefinition(home).GetGenericParameters().Count;
        var scope = new TermDecoder.Scope(declared, type.GetGenericParameters().Count - declared);
        void Add(Term term, MentionKind kind, StringHandle method, int arity) => mentions.UnionWith(Generics(term).Select(part => new Mention(
            part,
            part.HasMethodParameter ? Term.MethodName(SourceName(reader.GetString(method)), scope.Captured + arity) : part.IsOpen ? decoder.Type(home, default).Name : null,
            kind == MentionKind.Implemented && part != term ? MentionKind.Named : kind,
            Assembly)));

        foreach (var supertype in type.GetInterfaceImplementations().Select(row => reader.GetInterfaceImplementation(row).Interface).Append(type.BaseType))
        {
            supertypes.Add(supertype);
            Add(decoder.Type(supertype, scope), MentionKind.Implemented, type.Name, 0);
        }

        foreach (var field in type.GetFields().Select(reader.GetFieldDefinition))
        {
            Add(field.DecodeSignature(decoder, scope), MentionKind.Named, type.Name, 0);
        }

        foreach (var method in type.GetMethods().Select(reader.GetMethodDefinition))
        {
            var (signature, kind) = (method.DecodeSignature(decoder, scope), reader.StringComparer.Equals(method.Name, ".ctor") ? MentionKind.Needed : MentionKind.Named);
            foreach (var parameter in signature.ParameterTypes)
            {
                Add(parameter, kind, method.Name, signature.GenericParameterCount);
            }
        }
    }

    private static Term ReadCall(MetadataReader reader, TermDecoder decoder, MethodSpecificationHandle handle)
    {
        var call = reader.GetMethodSpecification(handle);
        var (name, type) = call.Method.Kind == HandleKind.MemberReference && reader.GetMemberReference((MemberReferenceHandle)call.Method) is var reference
            ? (reference.Name, decoder.Type(reference.Parent, _anywhere))
            : (reader.GetMethodDefinition((MethodDefinitionHandle)call.Method).Name, new("System.Object", []));
        var arguments = call.DecodeSignature(decoder, _anywhere);
        return new(Term.MethodName(reader.GetString(name), arguments.Length), [type, .. arguments]);
    }

    private sealed record Contents(ILookup<string, Mention> Mentions, HashSet<string> ClosedAtRunTime, List<Term> Calls);
}
