using System.Diagnostics;
using StreamEcg.Devices.Recordings;
using StreamEcg.Devices.Recordings.Common;
using StreamEcg.Devices.Recordings.Wfdb;
using StreamEcg.Devices.Sources;

namespace StreamEcg.Host.Tests;

public sealed class SimulateTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    [Fact]
    public async Task A_record_is_written_with_its_true_marks()
    {
        await Cli.SucceedAsync("simulate", "vt", "--seconds", "60", "--fs", "250", "--leads", "2", "--out", _folder.Root);

        using var record = RecordingFiles.Open(_folder.PathOf("vt"), RecordingOptions.AllLeads);
        var marks = WfdbAnnotations.Read(_folder.PathOf("vt.atr"));
        Assert.Equal((250, 2, 15_000), (record.Format.Rate.Hertz, record.Format.Leads.Count, record.LengthSamples));
        Assert.Contains("(N)t)(N)t)", string.Concat(marks.Select(mark => mark.Code)));
        Assert.Contains(marks, mark => mark.Code == 'V');
        Assert.Contains(marks, mark => mark.Aux == "vt begins");
        Assert.Equal(3, Directory.GetFileSystemEntries(_folder.Root).Length);
    }

    [Fact]
    public async Task A_played_device_is_read_with_the_same_source()
    {
        var source = $"tcp://127.0.0.1:{Loopback.FreePort()}?protocol=cyton&leads=2";
        using var player = Process.Start(Cli.StartInfo("simulate", "sinus", "--play", source))!;
        try
        {
            Assert.StartsWith("Playing sinus as cyton", await player.StandardError.ReadLineAsync());
            await using var connection = await SignalSources.Parse(source, TimeProvider.System).ConnectAsync(default);
            Assert.Equal(2, Assert.IsType<Signal.SignalChunk>(await connection.ReadAsync(default)).Leads.Length);

            var second = await Cli.RunAsync("simulate", "sinus", "--play", source);
            Assert.Equal(1, second.Status);
            Assert.Contains("Cannot listen", second.Errors);
        }
        finally
        {
            player.Kill();
        }
    }

    [Fact]
    public async Task Devices_names_the_protocols() => Assert.Contains("bitalino", (await Cli.SucceedAsync("devices")).Errors);

    public void Dispose() => _folder.Dispose();
}
