namespace Do;

/// <summary>Settles a key that is registered twice. Only a closed type of an open generic gives way. The caller holds the registry's monitor.</summary>
internal static class Rivals
{
    /// <summary>Whether the newcomer takes the key. If not, it is dropped.</summary>
    /// <exception cref="DuplicateServiceException">Neither gives way.</exception>
    public static bool Wins(Definition newcomer, Binding holder) => (newcomer.ClosedFrom, Registered(holder).Origin.ClosedFrom) switch
    {
        (null, not null) => true,
        (not null, null) => false,
        ({ } again, { } first) when first.IsRepeatedBy(again) => false,
        _ => throw UsageErrors.Duplicate(holder.Origin, newcomer),
    };

    public static bool GivesWay(Binding holder) => Registered(holder).Origin.ClosedFrom is not null;

    /// <summary>Puts the winner in the holder's place, inside its decorators and beneath its overrides.</summary>
    public static void Replace(Binding holder, Binding winner)
    {
        var (scope, loser) = (holder.Scope, Registered(holder));
        scope.Tree.BeginChanges();
        (winner.Order, winner.StandsIn) = (loser.Order, loser.StandsIn);
        var entry = Decoration.Rewrap(winner, loser.Layers());
        if (loser == holder)
        {
            scope.Registry!.Put(entry);
            Invalidation.Retire(scope, holder);
        }
        else
        {
            scope.Registry!.Overrides[holder.Key][0].Replaced = entry;
            Invalidation.Retire(scope, entry);
        }
    }

    /// <summary>Takes a loser out of a module that is loading, which may have built it already.</summary>
    public static void Drop(Staging load, Binding loser)
    {
        load.Remove(loser);
        load.Scope.Tree.BeginChanges();
        Invalidation.Retire(load.Scope, loser);
    }

    // What has the key once every override has ended.
    private static Binding Registered(Binding holder) =>
        holder.Scope.Registry!.Find(holder.Key) == holder && holder.Scope.Registry.Overrides.GetValueOrDefault(holder.Key) is [{ Replaced: { } original }, ..] ? original : holder;
}
