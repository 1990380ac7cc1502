using System.ComponentModel;

namespace Do;

/// <summary>Stands before caller-info parameters, so that no string or number of yours is taken for one. Never pass it.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct CallerInfo;
