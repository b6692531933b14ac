using System.Data.Common;
using StreamEcg.Domain.Stays;
using StreamEcg.Storage.Databases;

namespace StreamEcg.Storage.Reading;

/// <summary>Reads lines of the stay directory.</summary>
internal static class StayRows
{
    public const string Select = """
        SELECT id, bed_id, patient_name, record_number, opened_at, admitted_by, admitted_at, transferred_by, transferred_at,
            discharged_by, discharged_at, erased_by, erased_at, COALESCE(beats, 0), COALESCE(seconds, 0), source
        FROM stay LEFT JOIN stay_progress ON stay_id = id
        """;

    public static StayRecord Read(DbDataReader row)
    {
        var patient = row.GetOptionalString(2) is { } name ? new Patient(name, row.GetOptionalString(3)) : null;
        return new StayRecord(row.GetString(0), row.GetString(1), patient, row.GetTime(4))
        {
            Admitted = ReadSignature(row, 5),
            Transferred = ReadSignature(row, 7),
            Discharged = ReadSignature(row, 9),
            Erased = ReadSignature(row, 11),
            Beats = row.GetInt64(13),
            DurationSeconds = row.GetDouble(14),
            FirstSource = row.GetString(15),
        };
    }

    private static Signature? ReadSignature(DbDataReader row, int userColumn) =>
        row.GetOptionalString(userColumn) is { } user ? new Signature(user, row.GetTime(userColumn + 1)) : null;
}
