using System.Diagnostics;
using System.Net;
using System.Text.Json.Nodes;
using StreamEcg.Actors.Hosting;
using StreamEcg.Domain.Events;
using StreamEcg.Host.Settings;
using StreamEcg.Storage.Databases;
using StreamEcg.Storage.Reading;

namespace StreamEcg.Soak;

/// <summary>
/// Starts a server, drops its links, takes its database away, kills it, and audits what it stored; again and again on the
/// same stays.
/// </summary>
internal sealed class KillSoak(ScratchFolder folder, string? postgreSql, int seed, Action<string> note) : IDisposable
{
    public const double MaxSecondsLost = 5;

    /// <summary>
    /// The one bed that runs in real time, on which the loss is measured. The others run fast, to keep the journal busy.
    /// </summary>
    private const string RealTimeBed = "1";

    private const string DeviceBed = "4";

    // Past the 5 s after which a write counts as failed.
    private const double MaxOutageSeconds = 7;

    // The analysis holds its first beats back for 6 s while it learns. Some lives must be longer than that.
    private const double MaxLifeSeconds = 12;
    private const double MaxStartSeconds = 3;
    private const int LivesPerKillWhileStarting = 5;

    /// <summary>An implant step is begun up to this long before each kill, so that some are caught on their way.</summary>
    private static readonly TimeSpan MaxStepLead = TimeSpan.FromMilliseconds(300);

    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(50);

    private readonly Random _random = new(seed);
    private readonly Dictionary<string, StayLedger> _ledgers = [];
    private readonly HashSet<string> _answeredAlarmIds = [];
    private readonly ImplantLedger _implant = new(RealTimeBed);
    private readonly FlakyDevice _device = new(seed);
    private readonly List<string> _faults = [];

    public int Acknowledgements => _ledgers.Values.Sum(ledger => ledger.Acknowledgements);

    public int Beats => _ledgers.Values.Sum(ledger => ledger.Beats);

    public long ImplantSteps => _implant.Steps;

    public int Links => _device.Links;

    public int Arrests { get; private set; }

    public double MostSecondsLost { get; private set; }

    private string ConfigFile => folder.PathOf("soak.conf");

    /// <summary>Returns the promises that were broken.</summary>
    public async Task<IReadOnlyList<string>> RunAsync(int kills, CancellationToken cancellation)
    {
        await File.WriteAllTextAsync(ConfigFile, Settings(), cancellation);
        for (var kill = 1; kill <= kills && _faults.Count == 0; kill++)
        {
            if (kill % LivesPerKillWhileStarting == 0)
            {
                await KillWhileStartingAsync(cancellation);
            }

            // The heart beats through one life, stops in the next, and is still stopped when the third begins.
            _device.IsArrested &= kill % 3 != 1;
            var life = TimeSpan.FromSeconds(MaxLifeSeconds * _random.NextDouble());
            var lastSeen = await LiveAndDieAsync(life, hasArrest: kill % 3 != 1, cancellation);
            var lost = Audit(lastSeen);
            note($"Kill {kill}: {Beats} beats, {Acknowledgements} acknowledgements and {ImplantSteps} implant steps stored, " +
                $"{Arrests} arrests seen on {Links} links, " +
                $"{lost:F1} s lost (at most {MostSecondsLost:F1}).");
        }

        return _faults;
    }

    public void Dispose() => _device.Dispose();

    private string Settings() => $$"""
        streamecg {
          data = {{HoconText.Quoted(folder.PathOf("data"))}}
          storage.postgresql = {{HoconText.Quoted(postgreSql ?? "")}}
          beds {
            {{RealTimeBed}}.source = "sim:sinus"
            2.source = "sim:vt?speed=20"
            3.source = "sim:asystole?speed=20"
            {{DeviceBed}}.source = "{{_device.Source}}"
          }
        }
        """;

    private async Task KillWhileStartingAsync(CancellationToken cancellation)
    {
        using var starting = ServerProcess.Launch(["--config", ConfigFile], "http://127.0.0.1:0");
        await Task.Delay(TimeSpan.FromSeconds(MaxStartSeconds * _random.NextDouble()), CancellationToken.None);
        starting.Kill();
        await starting.WaitForExitAsync(cancellation);
    }

    private async Task<JsonNode> LiveAndDieAsync(TimeSpan life, bool hasArrest, CancellationToken cancellation)
    {
        var watch = new WardWatch(DeviceBed, _device, _faults.Add);
        await using var server = await ServerProcess.StartAsync("--config", ConfigFile);
        await server.WaitForBedsAsync(beds => beds.All(bed => (long)bed["samples"]! > 0 && bed["stay"] is not null));
        await LoseDatabaseAsync(server, watch, hasArrest, cancellation);
        await _implant.StepAsync(server);
        var lastStepAt = life - (MaxStepLead * _random.NextDouble());
        Task? lastStep = null;
        for (var started = Stopwatch.GetTimestamp(); ; await Task.Delay(PollInterval, cancellation))
        {
            var beds = await server.WaitForBedsAsync(_ => true);
            foreach (var bed in beds)
            {
                watch.Look(bed);
                LedgerOf(bed).Saw(bed);
                await AcknowledgeAsync(server, bed);
            }

            lastStep ??= Stopwatch.GetElapsedTime(started) >= lastStepAt ? _implant.StepAsync(server) : null;
            if (Stopwatch.GetElapsedTime(started) >= life)
            {
                await server.KillAsync();
                await (lastStep ?? Task.CompletedTask);
                return beds.Single(bed => (string?)bed["id"] == RealTimeBed);
            }
        }
    }

    /// <summary>Returns once the database is back and has caught up, since the loss at a kill is promised only then.</summary>
    private async Task LoseDatabaseAsync(ServerProcess server, WardWatch watch, bool hasArrest, CancellationToken cancellation)
    {
        using var database = Database.Of(ServerSettings.Load(ConfigFile, null).Storage);
        var length = TimeSpan.FromSeconds(MaxOutageSeconds * _random.NextDouble());
        var outage = Task.Run(() => database.Write(session =>
        {
            // SQLite's transaction holds the lock by itself.
            session.Execute(postgreSql is null ? "SELECT 1" : "LOCK TABLE journal, waveform IN EXCLUSIVE MODE");
            return cancellation.WaitHandle.WaitOne(length);
        }));
        if (hasArrest)
        {
            watch.StopHeart();
        }

        long? samplesWhenBack = null;
        await server.WaitForBedsAsync(beds =>
        {
            beds.ToList().ForEach(watch.Look);
            var bed = beds.Single(bed => (string?)bed["id"] == RealTimeBed);
            samplesWhenBack ??= outage.IsCompleted ? (long)bed["samples"]! : null;
            return (long)bed["samples"]! - samplesWhenBack > MaxSecondsLost * (double)bed["rateHz"]!
                && !WardWatch.Shows(bed, "kind", "storage") && watch.HasJudgedArrest == hasArrest;
        });
        await outage;
        Arrests += hasArrest ? 1 : 0;
    }

    private async Task AcknowledgeAsync(ServerProcess server, JsonNode bed)
    {
        foreach (var id in bed["alarms"]!.AsArray().Select(alarm => (string)alarm!["id"]!).Where(_answeredAlarmIds.Add))
        {
            using var answer = await server.Http.PostAsync($"/api/alarms/{id}/acknowledge", null);
            if (answer.StatusCode == HttpStatusCode.OK)
            {
                LedgerOf(bed).SawAcknowledged(id);
            }
        }
    }

    private double Audit(JsonNode realTimeBed)
    {
        var storage = ServerSettings.Load(ConfigFile, null).Storage;
        if (_implant.Audit(storage) is { } fault)
        {
            _faults.Add(fault);
        }

        using var archive = StayArchive.Open(storage);
        _faults.AddRange(_ledgers.Values.SelectMany(ledger => ledger.Audit(archive)));
        if (archive.ListStays().Count != _ledgers.Count)
        {
            _faults.Add("A restart began a new stay.");
        }

        // A life so short that its run was never stored has lost all that it analysed.
        var events = archive.ReadLandmarks((string)realTimeBed["stay"]!).Select(stored => stored.Event).ToList();
        var samples = (long)realTimeBed["samples"]!;
        var lost = events.FindLast(fact => fact is RunStarted or RunEnded) is RunStarted run
            ? LedgerOf(realTimeBed).SecondsLost(archive, run.StartSample, samples, run.Format.Rate)
            : samples / (double)realTimeBed["rateHz"]!;
        MostSecondsLost = Math.Max(MostSecondsLost, lost);
        if (lost > MaxSecondsLost)
        {
            _faults.Add($"{lost:F1} s of signal were lost.");
        }

        return lost;
    }

    private StayLedger LedgerOf(JsonNode bed)
    {
        var stayId = (string)bed["stay"]!;
        return _ledgers.TryGetValue(stayId, out var ledger) ? ledger : _ledgers[stayId] = new StayLedger(stayId);
    }
}
