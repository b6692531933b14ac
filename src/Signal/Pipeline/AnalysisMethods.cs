namespace StreamEcg.Signal;

/// <summary>The method used for each step. Names are those of the command line, such as <c>pindor</c>.</summary>
public sealed record AnalysisMethods
{
    /// <summary>The name of each step's most accurate method.</summary>
    internal const string DefaultName = "default";

    /// <summary>QRS detection: <c>default</c>, <c>pindor</c>, <c>rizzi</c> or <c>ghasemi</c>.</summary>
    public string Detector { get; init; } = DefaultName;

    /// <summary>QRS onset and offset: <c>default</c> or <c>pindor</c>.</summary>
    public string Qrs { get; init; } = DefaultName;

    /// <summary>T end and QT: <c>default</c> or <c>ghasemi</c>.</summary>
    public string Qt { get; init; } = DefaultName;

    /// <summary>Beat classes: <c>default</c> or <c>josko</c>.</summary>
    public string Classifier { get; init; } = DefaultName;

    /// <summary>Late potentials: <c>default</c> or <c>romero</c>.</summary>
    public string LatePotentials { get; init; } = DefaultName;

    /// <summary>The dominant QRS scale of the <c>ghasemi</c> methods, from 10 to 250 ms; null to have it estimated.</summary>
    public double? DominantScaleMs { get; init; }

    /// <summary>Weights for cross-validation to use in place of the embedded ones.</summary>
    internal Measurement.WaveNetworks? Networks { get; init; }

    /// <summary>What training puts in place of the default classifier.</summary>
    internal Func<Traces.BedSignal, Classification.IBeatClassifier>? ClassifierInTraining { get; init; }
}
