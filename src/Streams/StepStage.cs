using Akka.Streams;
using Akka.Streams.Stage;
using StreamEcg.Signal.Pipeline;

namespace StreamEcg.Streams;

/// <summary>
/// Runs one step. The step is made when the graph is run, so that two runs, or a run and its restart, share nothing.
/// A step that throws fails the stream, because what it has learned can no longer be trusted.
/// </summary>
internal sealed class StepStage<TIn, TOut>(string name, Func<IStep<TIn, TOut>> create) : GraphStage<FlowShape<TIn, TOut>>
{
    public override FlowShape<TIn, TOut> Shape { get; } = new(new Inlet<TIn>(name + ".in"), new Outlet<TOut>(name + ".out"));

    protected override Attributes InitialAttributes => Attributes.CreateName(name);

    protected override GraphStageLogic CreateLogic(Attributes inheritedAttributes) => new Logic(Shape, create());

    private sealed class Logic : InAndOutGraphStageLogic
    {
        private readonly FlowShape<TIn, TOut> _shape;
        private readonly IStep<TIn, TOut> _step;

        public Logic(FlowShape<TIn, TOut> shape, IStep<TIn, TOut> step)
            : base(shape)
        {
            (_shape, _step) = (shape, step);
            SetHandlers(shape.Inlet, shape.Outlet, this);
        }

        public override void OnPush() => Push(_shape.Outlet, _step.Process(Grab(_shape.Inlet)));

        public override void OnPull() => Pull(_shape.Inlet);
    }
}
