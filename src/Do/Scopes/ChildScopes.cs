using System.Numerics;
using System.Runtime.InteropServices;

namespace Do;

/// <summary>
/// The open scopes below one scope, in lists that are linked through the scopes themselves. The root has several lists, chosen
/// by thread, so that concurrent requests share no lock. A list is made under the parent's gate and changed under its own, and a
/// scope joins only if the parent still takes children at that moment, so a shutdown that lists the children misses none.
/// </summary>
internal sealed class ChildScopes(int stripeCount)
{
    private static readonly int _rootStripes = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(32, Environment.ProcessorCount * 4));
    private readonly Stripe?[] _stripes = new Stripe?[stripeCount];

    public static bool TryAdd(Scope parent, Scope child, ScopeState latest)
    {
        var thread = Threads.Id;
        var stripes = parent.Rare?.Children?._stripes;
        var stripe = (stripes is null ? null : Volatile.Read(ref stripes[thread & (stripes.Length - 1)])) ?? AddStripe(parent, thread);
        using (stripe.Gate.Enter())
        {
            if (parent.State > latest)
            {
                return false;
            }

            child.Inherit(parent);
            child.Stripe = stripe.Number;
            if (stripe.Newest is { } newest)
            {
                (child.Siblings.Older, newest.Siblings.Newer) = (newest, child);
            }

            stripe.Newest = child;
            return true;
        }
    }

    public static void Remove(Scope child)
    {
        if (child.Parent is not { } parent)
        {
            return;
        }

        var stripe = parent.Rare!.Children!._stripes[child.Stripe]!;
        using (stripe.Gate.Enter())
        {
            var (older, newer) = (child.Siblings.Older, child.Siblings.Newer);
            older?.Siblings.Newer = newer;
            newer?.Siblings.Older = older;
            if (stripe.Newest == child)
            {
                stripe.Newest = older;
            }

            child.Siblings = default;
        }
    }

    /// <summary>The scopes that one thread opened come newest first.</summary>
    public List<Scope> ToList()
    {
        var scopes = new List<Scope>();
        for (var i = 0; i < _stripes.Length; i++)
        {
            if (Volatile.Read(ref _stripes[i]) is { } stripe)
            {
                using (stripe.Gate.Enter())
                {
                    for (var scope = stripe.Newest; scope is not null; scope = scope.Siblings.Older)
                    {
                        scopes.Add(scope);
                    }
                }
            }
        }

        return scopes;
    }

    private static Stripe AddStripe(Scope parent, int thread)
    {
        using (parent.Gate.Enter())
        {
            var stripes = (parent.EnsureRare().Children ??= new(parent.Parent is null ? _rootStripes : 1))._stripes;
            ref var stripe = ref stripes[thread & (stripes.Length - 1)];
            Volatile.Write(ref stripe, stripe ?? new Stripe { Number = (ushort)(thread & (stripes.Length - 1)) });
            return stripe;
        }
    }

    public struct Links
    {
        public Scope? Older;
        public Scope? Newer;
    }

    /// <summary>Padded on both sides, so that what a thread writes here shares a cache line with nothing else.</summary>
    [StructLayout(LayoutKind.Explicit)]
    public sealed class Stripe
    {
        [FieldOffset(64)]
        public Scope? Newest;

        [FieldOffset(72)]
        public Gate Gate;

        [FieldOffset(80)]
        public ushort Number;

        [FieldOffset(136)]
        public long Padding;
    }
}
