using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using StreamEcg.Domain.Measurements;
using StreamEcg.Host.Api;
using StreamEcg.Host.Api.Beds;
using StreamEcg.Host.Api.Stays;

namespace StreamEcg.Host.Station;

/// <summary>Gives responses a member for each measurement. It does so in their JSON contract, which OpenAPI reads.</summary>
internal static class ApiMeasurements
{
    public static void AddMembers(JsonTypeInfo contract)
    {
        foreach (var measurement in MeasurementCatalog.All)
        {
            var (column, decimals) = (measurement.Column, measurement.Decimals);
            if (contract.Type == typeof(BeatResponse) && measurement.IsSentWithWaveform)
            {
                contract.AddNumber(column, decimals, (BeatResponse beat) => measurement.ValueOf(beat.Measured));
            }
            else if (contract.Type == typeof(TrendResponse) && measurement.TrendSpan is not null)
            {
                contract.AddNumber(column, decimals, (TrendResponse minute) => minute.Measured[measurement]);
            }
            else if (contract.Type == typeof(BedResponse) && measurement.IsLive)
            {
                contract.AddNumber(column, decimals: 0, (BedResponse bed) => bed.Measured[measurement].Value);
                if (measurement.HasLiveReason)
                {
                    contract.Add(
                        $"{measurement.Name}_missing", (BedResponse bed) => Figures.Reason(bed.Measured[measurement].Missing));
                }
            }
        }
    }

    private static void AddNumber<TResponse>(
        this JsonTypeInfo contract, string column, int decimals, Func<TResponse, float?> valueOf)
    {
        if (decimals == 0)
        {
            contract.Add(column, (TResponse response) => Figures.Whole(valueOf(response)));
        }
        else
        {
            contract.Add(column, (TResponse response) => Figures.Rounded(valueOf(response), decimals));
        }
    }

    private static void Add<TResponse, TValue>(this JsonTypeInfo contract, string snakeName, Func<TResponse, TValue> valueOf)
    {
        var pascalName = string.Concat(snakeName.Split('_').Select(word => char.ToUpperInvariant(word[0]) + word[1..]));
        var member = contract.CreateJsonPropertyInfo(typeof(TValue), JsonNamingPolicy.CamelCase.ConvertName(pascalName));
        member.Get = response => valueOf((TResponse)response);

        // The member is always written, and only one with a setter may be described as required.
        member.Set = (_, _) => throw new NotSupportedException("No request carries measurements.");
        member.IsRequired = true;
        contract.Properties.Add(member);
    }
}
