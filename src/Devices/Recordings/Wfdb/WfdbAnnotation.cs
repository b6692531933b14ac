namespace StreamEcg.Devices.Recordings.Wfdb;

/// <summary>One mark of a WFDB annotation file.</summary>
/// <param name="Sample">Its position.</param>
/// <param name="Code">Its mnemonic as PhysioNet prints it: <c>N</c>, <c>V</c>, <c>+</c>, <c>(</c>, <c>t</c> and so on.</param>
/// <param name="Aux">Its text, such as the rhythm <c>(AFIB</c>.</param>
internal sealed record WfdbAnnotation(long Sample, char Code, string? Aux = null)
{
    /// <summary>A comment. One at sample 0 moves to 1, since WFDB's readers take those for definitions and drop them.</summary>
    public static WfdbAnnotation Comment(long sample, string text) => new(Math.Max(1, sample), '"', text);

    public int Subtype { get; init; }

    public int Channel { get; init; }

    public int Number { get; init; }

    public bool IsBeat => "NLRBAaJSVrFejnE/fQ?".Contains(Code);
}
