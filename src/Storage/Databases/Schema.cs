using StreamEcg.Domain;
using StreamEcg.Signal;
using StreamEcg.Storage.Format;

namespace StreamEcg.Storage.Databases;

/// <summary>The tables, and the number of the format that they are in. Our own times are milliseconds since 1970 UTC.</summary>
internal static class Schema
{
    /// <summary>Raise it with any change that an earlier version could misread, and add a fixture (docs/operations.md).</summary>
    public const int Format = 2;

    /// <summary>The format of the database; 0 if it lacks our tables.</summary>
    /// <exception cref="InputException">They are in a newer format.</exception>
    public static int FormatOf(Database database)
    {
        if (!database.Query(database.TableNamesQuery, row => row.GetString(0)).Contains("store_format"))
        {
            return 0;
        }

        var stored = database.Query("SELECT format, written_by FROM store_format", row => (row.GetInt32(0), row.GetString(1)));
        var (format, writtenBy) = stored.DefaultIfEmpty().Max();
        return format <= Format ? format : throw new InputException(
            $"The journal in {database.Description} was written by StreamEcg {writtenBy} in format {format}, and this is " +
            $"StreamEcg {Product.Version}, which reads up to format {Format}. Use version {writtenBy} or later. " +
            "Nothing was changed.");
    }

    /// <summary>Makes the tables that are missing, which is all that any earlier format needs.</summary>
    public static void Create(Database database) => database.WriteAlone(session =>
    {
        session.Execute(JournalTables(database));
        session.Execute(StayTables(database));
        return session.Execute("INSERT INTO store_format VALUES (@p0, @p1) ON CONFLICT DO NOTHING", Format, Product.Version);
    });

    // The columns are those of Akka.Persistence.Sql. Making the tables here spares it indexes that we never use, and lets
    // nodes that start together take turns.
    private static string JournalTables(Database database) => $"""
        CREATE TABLE IF NOT EXISTS journal (
            ordering {database.CountingKeyType}, created BIGINT NOT NULL, deleted BOOLEAN NOT NULL,
            persistence_id TEXT NOT NULL, sequence_number BIGINT NOT NULL, message {database.BytesType} NOT NULL,
            manifest TEXT, identifier INTEGER);
        CREATE UNIQUE INDEX IF NOT EXISTS journal_uq ON journal (persistence_id, sequence_number);
        CREATE INDEX IF NOT EXISTS journal_landmarks ON journal (persistence_id, sequence_number)
            WHERE manifest <> '{StayCodec.BeatsManifest}';
        CREATE INDEX IF NOT EXISTS journal_beginnings ON journal (persistence_id) WHERE sequence_number = 1;
        CREATE TABLE IF NOT EXISTS snapshot (
            persistence_id TEXT NOT NULL, sequence_number BIGINT NOT NULL, created BIGINT NOT NULL,
            snapshot {database.BytesType}, manifest TEXT, serializer_id INTEGER,
            PRIMARY KEY (persistence_id, sequence_number));
        """;

    private static string StayTables(Database database) => $"""
        CREATE TABLE IF NOT EXISTS store_format (format INTEGER PRIMARY KEY, written_by TEXT NOT NULL);
        CREATE TABLE IF NOT EXISTS stay (
            id TEXT PRIMARY KEY, bed_id TEXT NOT NULL, source TEXT NOT NULL, opened_at BIGINT NOT NULL,
            patient_name TEXT, record_number TEXT, admitted_by TEXT, admitted_at BIGINT,
            transferred_by TEXT, transferred_at BIGINT, discharged_by TEXT, discharged_at BIGINT,
            erased_by TEXT, erased_at BIGINT);
        CREATE UNIQUE INDEX IF NOT EXISTS stay_in_bed ON stay (bed_id) WHERE discharged_at IS NULL;
        CREATE TABLE IF NOT EXISTS stay_progress (
            stay_id TEXT PRIMARY KEY, beats BIGINT NOT NULL, seconds DOUBLE PRECISION NOT NULL);
        CREATE TABLE IF NOT EXISTS stay_memory (stay_id TEXT PRIMARY KEY, memory {database.BytesType} NOT NULL);
        CREATE TABLE IF NOT EXISTS bed_source (
            bed_id TEXT PRIMARY KEY, source TEXT NOT NULL, replaces TEXT NOT NULL, set_by TEXT NOT NULL, set_at BIGINT NOT NULL);
        CREATE TABLE IF NOT EXISTS minute_summary (
            stay_id TEXT NOT NULL, last_sample BIGINT NOT NULL, summary {database.BytesType} NOT NULL,
            PRIMARY KEY (stay_id, last_sample));
        CREATE TABLE IF NOT EXISTS strip (
            stay_id TEXT NOT NULL, end_sample BIGINT NOT NULL, first_sample BIGINT NOT NULL,
            PRIMARY KEY (stay_id, end_sample, first_sample));
        CREATE TABLE IF NOT EXISTS waveform (
            stay_id TEXT NOT NULL, end_sample BIGINT NOT NULL, first_sample BIGINT NOT NULL, recorded_at BIGINT NOT NULL,
            is_kept INTEGER NOT NULL DEFAULT 0, block {database.BytesType} NOT NULL,
            PRIMARY KEY (stay_id, end_sample));
        CREATE INDEX IF NOT EXISTS waveform_age ON waveform (recorded_at) WHERE is_kept = 0;
        """;
}
