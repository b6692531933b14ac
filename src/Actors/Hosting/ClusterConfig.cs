using Akka.Cluster.Sharding;
using Akka.Cluster.Tools.Singleton;
using Akka.Configuration;
using Akka.Hosting;
using Akka.Remote.Transport.DotNetty;
using StreamEcg.Actors.Services;

namespace StreamEcg.Actors.Hosting;

/// <summary>Akka's settings for one node.</summary>
internal static class ClusterConfig
{
    /// <summary>Both ends of every connection must prove that they hold the cluster's own certificate, if it has one.</summary>
    public static AkkaConfigurationBuilder SecuredFor(this AkkaConfigurationBuilder akka, NodeSettings? cluster) =>
        cluster?.Certificate is not { } own ? akka : akka.AddSetup(new DotNettySslSetup(
            own,
            suppressValidation: false,
            requireMutualAuthentication: true,
            (offered, _, _, _, _) => offered is not null && offered.RawData.SequenceEqual(own.RawData)));

    public static Config Of(NodeSettings cluster)
    {
        var protocol = cluster.Certificate is null ? "akka.tcp" : "akka.ssl.tcp";
        var seeds = cluster.SeedNodes.Select(seed => HoconText.Quoted($"{protocol}://{WardHosting.SystemName}@{seed}"));
        var node = ConfigurationFactory.ParseString($"""
            akka.remote.dot-netty.tcp.hostname = {HoconText.Quoted(cluster.Host)}
            akka.remote.dot-netty.tcp.port = {cluster.Port}
            akka.cluster.roles = [{HoconText.Quoted(NodeSettings.RoleOf(cluster.Node))}]
            akka.cluster.seed-nodes = [{string.Join(", ", seeds)}]
            """);
        var tls = ConfigurationFactory.ParseString($"""
            akka.remote.dot-netty.tcp.enable-ssl = on
            akka.remote.dot-netty.tcp.transport-class = "{typeof(SteadyTlsTransport).FullName}, StreamEcg.Actors"
            """);
        return (cluster.Certificate is null ? node : node.WithFallback(tls))
            .WithFallback(HoconText.Embedded("akka/node.conf"))
            .WithFallback(ClusterSharding.DefaultConfig())
            .WithFallback(ClusterSingleton.DefaultConfig())
            .WithFallback(Akka.DistributedData.DistributedData.DefaultConfig());
    }
}
