using StreamEcg.Domain.Beds;
using StreamEcg.Domain.Refusals;
using StreamEcg.Host.Access;

namespace StreamEcg.Host.Api.Beds;

internal static class BedDisclosure
{
    /// <summary>Only an admin sees paths and hosts. A node without a name of its own goes by HOST:PORT.</summary>
    public static BedStatus SeenBy(this BedStatus bed, Role? role) =>
        role == Role.Admin || (bed.Warnings.Count == 0 && !IsAddress(bed.Node))
            ? bed
            : bed with { Warnings = [.. bed.Warnings.Select(AdminDetail.Remove)], Node = IsAddress(bed.Node) ? null : bed.Node };

    private static bool IsAddress(string? node) => node?.Contains(':', StringComparison.Ordinal) == true;
}
