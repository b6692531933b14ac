namespace StreamEcg.Signal;

/// <summary>How one beat fits its group of like beats.</summary>
/// <param name="Id">The group's number, never reused within one analysis.</param>
/// <param name="Slot">A small index for state kept per group. It passes to a new group when this one is dropped.</param>
/// <param name="BeatCount">The size of the group when this was handed on.</param>
/// <param name="AlignedPosition">The position in this beat, between samples, at which all beats of the group line up.</param>
/// <param name="Correlation">With the group's running QRS template, over the usable leads; 1 for the group's first beat.</param>
internal readonly record struct ShapeMatch(int Id, int Slot, int BeatCount, double AlignedPosition, float Correlation);
