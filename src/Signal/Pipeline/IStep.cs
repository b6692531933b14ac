namespace StreamEcg.Signal.Pipeline;

/// <summary>
/// One step of the analysis, which gives one output for each input. All that it has learned is its own, and it changes neither
/// what it was given nor what it has handed on. <see cref="Relearn"/> reaches it in the input.
/// </summary>
internal interface IStep<in TIn, out TOut>
{
    TOut Process(TIn input);
}
