namespace StreamEcg.Devices.Protocols;

/// <summary>How one kind of device talks: its defaults, its commands, and both ends of its frames.</summary>
internal abstract record WireProtocol(string Name, int Baud)
{
    /// <summary>Opening the port resets an Arduino, and ProtoCentral's sketches then pause for up to about 10 s.</summary>
    protected static readonly TimeSpan SlowSketchStart = TimeSpan.FromSeconds(15);

    /// <summary>The stock firmware's rate; null if there is no such thing and the user must say.</summary>
    public double? RateHz { get; init; }

    /// <summary>The only rates that the device can be set to; empty if any.</summary>
    public IReadOnlyList<double> SettableRatesHz { get; init; } = [];

    /// <summary>How long the first sample may take, if longer than any other. Hanging up sooner resets the board again.</summary>
    public TimeSpan? MaxStart { get; init; }

    public int Channels { get; init; } = 1;

    /// <summary>Where the ECG usually is, from 1.</summary>
    public int EcgChannel { get; init; } = 1;

    public string ChannelPrefix { get; init; } = "ch";

    /// <summary>The converter's step by design, if there is a design.</summary>
    public double? MillivoltsPerCount { get; init; }

    /// <summary>Whether every board keeps to <see cref="MillivoltsPerCount"/> well enough to measure ST.</summary>
    public bool IsCalibrated { get; init; }

    /// <summary>What makes a running device rest, and save its battery.</summary>
    public virtual byte[] StopCommand => [];

    /// <summary>Whether a count, if it lasts, means an open input and not a still heart.</summary>
    public virtual bool IsStuck(double count) => false;

    /// <summary>Sets the device up and starts it, whatever state it was in.</summary>
    public virtual Task StartAsync(IDeviceDialogue device, DeviceSettings settings) => Task.CompletedTask;

    public abstract IWireDecoder CreateDecoder(DeviceSettings settings, DecodedSignal output);

    public abstract WireEncoder CreateEncoder(DeviceSettings settings);
}

/// <summary>Turns bytes into samples. How the bytes are sliced changes nothing.</summary>
internal interface IWireDecoder
{
    void Decode(ReadOnlySpan<byte> bytes);

    /// <summary>No more bytes will come: hand on what was held back for checking.</summary>
    void Flush();
}

/// <summary>Commands to a device and its answers, before it streams.</summary>
internal interface IDeviceDialogue
{
    Task SendAsync(byte[] command, TimeSpan pauseAfter);

    /// <summary>
    /// Waits for an answer, and drops all that came up to its end. Returns what was dropped, or null if the answer did not come;
    /// then nothing is dropped, since a serial server or an edited firmware may stream without being asked.
    /// </summary>
    Task<string?> ExpectAsync(string answer, TimeSpan timeout);
}
