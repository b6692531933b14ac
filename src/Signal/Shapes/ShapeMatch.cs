namespace StreamEcg.Signal.Shapes;

/// <summary>How one beat fits its group.</summary>
/// <param name="Shape">The group.</param>
/// <param name="AlignedPosition">The position in this beat, between samples, at which all beats of the group line up.</param>
/// <param name="Correlation">With the group's running QRS template, over the usable leads; 1 for the group's first beat.</param>
internal readonly record struct ShapeMatch(BeatShape Shape, double AlignedPosition, float Correlation);
