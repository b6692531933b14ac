namespace StreamEcg.Storage.Databases;

/// <summary>Where histories are kept, and for how long.</summary>
/// <param name="DataFolder">Holds the embedded database.</param>
/// <param name="PostgreSql">A connection string; null for the embedded database.</param>
/// <param name="WaveformRetention">How long waveform is kept, other than around alarms.</param>
/// <param name="Buffer">How long a bed holds its beats and waveform while the database is away.</param>
internal sealed record StorageSettings(string DataFolder, string? PostgreSql, TimeSpan WaveformRetention, TimeSpan Buffer)
{
    public string DatabaseFile => Path.Combine(DataFolder, "streamecg.db");
}
