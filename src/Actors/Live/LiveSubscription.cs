using System.Threading.Channels;

namespace StreamEcg.Actors.Live;

/// <summary>One reader's queue of frames. When it is full the oldest frame goes. Dispose it to stop the feed.</summary>
internal sealed class LiveSubscription : IDisposable
{
    private readonly Channel<LiveFrame> _frames;
    private readonly Action<LiveSubscription> _unsubscribe;

    public LiveSubscription(int capacityFrames, Action<LiveSubscription> unsubscribe)
    {
        _unsubscribe = unsubscribe;
        _frames = Channel.CreateBounded<LiveFrame>(
            new BoundedChannelOptions(capacityFrames) { FullMode = BoundedChannelFullMode.DropOldest });
    }

    public ChannelReader<LiveFrame> Frames => _frames.Reader;

    public void Offer(LiveFrame frame) => _frames.Writer.TryWrite(frame);

    public void Dispose()
    {
        if (_frames.Writer.TryComplete())
        {
            _unsubscribe(this);
        }
    }
}
