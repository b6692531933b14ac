namespace StreamEcg.Support;

/// <summary>The split of mitdb by patient, after de Chazal et al. 2004.</summary>
internal static class MitdbSplit
{
    /// <summary>The half that may be fitted on.</summary>
    public static readonly string[] Ds1 =
        "101 106 108 109 112 114 115 116 118 119 122 124 201 203 205 207 208 209 215 220 223 230".Split(' ');

    /// <summary>The half that is kept for reporting.</summary>
    public static readonly string[] Ds2 =
        "100 103 105 111 113 117 121 123 200 202 210 212 213 214 219 221 222 228 231 232 233 234".Split(' ');

    /// <summary>In neither half. They may be fitted on.</summary>
    public static readonly string[] Paced = ["102", "104", "107", "217"];

    public static readonly string[] Ds1AndPaced = [.. Ds1, .. Paced];
}
