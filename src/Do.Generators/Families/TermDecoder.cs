using System.Reflection.Metadata;

namespace Do.Generators;

/// <summary>Decodes the signatures of a compiled library.</summary>
internal sealed class TermDecoder(MetadataReader reader) : ISignatureTypeProvider<Term, TermDecoder.Scope>
{
    private readonly Dictionary<EntityHandle, Term> _types = [];

    /// <summary>A definition, a reference or a specification of a type.</summary>
    public Term Type(EntityHandle handle, Scope scope)
    {
        if (handle.Kind == HandleKind.TypeSpecification)
        {
            return reader.GetTypeSpecification((TypeSpecificationHandle)handle).DecodeSignature(this, scope);
        }

        return _types.TryGetValue(handle, out var term) ? term : _types[handle] = NameOf(handle) is { } name ? new(name, []) : Term.Unusable;
    }

    public Term GetTypeFromDefinition(MetadataReader reader, TypeDefinitionHandle handle, byte rawTypeKind) => Type(handle, default);

    public Term GetTypeFromReference(MetadataReader reader, TypeReferenceHandle handle, byte rawTypeKind) => Type(handle, default);

    public Term GetTypeFromSpecification(MetadataReader reader, Scope genericContext, TypeSpecificationHandle handle, byte rawTypeKind) => Term.Unusable;

    public Term GetPrimitiveType(PrimitiveTypeCode typeCode) => new($"System.{typeCode}", []);

    public Term GetGenericInstantiation(Term genericType, ImmutableArray<Term> typeArguments) => new(genericType.Name, typeArguments);

    public Term GetGenericTypeParameter(Scope genericContext, int index) =>
        index < genericContext.Declared ? Term.Parameter(index, ofMethod: false) : Term.Parameter(index - genericContext.Declared, ofMethod: true);

    public Term GetGenericMethodParameter(Scope genericContext, int index) => Term.Parameter(genericContext.Captured + index, ofMethod: true);

    public Term GetSZArrayType(Term elementType) => Term.Array(elementType, 1);

    public Term GetArrayType(Term elementType, ArrayShape shape) => Term.Array(elementType, Math.Max(shape.Rank, 1));

    public Term GetByReferenceType(Term elementType) => elementType;

    public Term GetModifiedType(Term modifier, Term unmodifiedType, bool isRequired) => unmodifiedType;

    public Term GetPinnedType(Term elementType) => elementType;

    public Term GetPointerType(Term elementType) => Term.Unusable;

    public Term GetFunctionPointerType(MethodSignature<Term> signature) => Term.Unusable;

    private string? NameOf(EntityHandle handle)
    {
        string Join(EntityHandle outer, StringHandle space, StringHandle name) =>
            (!outer.IsNil ? $"{NameOf(outer)}+" : reader.GetString(space) is { Length: > 0 } prefix ? $"{prefix}." : "") + reader.GetString(name);

        if (!handle.IsNil && handle.Kind == HandleKind.TypeDefinition)
        {
            var type = reader.GetTypeDefinition((TypeDefinitionHandle)handle);
            return Join(type.GetDeclaringType(), type.Namespace, type.Name);
        }

        if (!handle.IsNil && handle.Kind == HandleKind.TypeReference)
        {
            var type = reader.GetTypeReference((TypeReferenceHandle)handle);
            return Join(type.ResolutionScope.Kind == HandleKind.TypeReference ? type.ResolutionScope : default, type.Namespace, type.Name);
        }

        return null;
    }

    /// <summary>The class that the compiler makes of a lambda or an async method has the method's type parameters after those of the method's class.</summary>
    /// <param name="Declared">How many type parameters the user's class has.</param>
    /// <param name="Captured">How many more the compiler's has.</param>
    public readonly record struct Scope(int Declared, int Captured);
}
