using Akka.Actor;
using Akka.Serialization;
using StreamEcg.Actors.Patients;
using StreamEcg.Domain.Procedures;
using StreamEcg.Storage.Format;

namespace StreamEcg.Actors.Hosting;

/// <summary>Hands the journal's rows of a stay to <see cref="StayCodec"/>.</summary>
internal sealed class StaySerializer(ExtendedActorSystem system) : SerializerWithStringManifest(system)
{
    public override int Identifier => StayCodec.SerializerId;

    public override string Manifest(object o) => StayCodec.ManifestOf(o);

    public override byte[] ToBinary(object obj) => StayCodec.Write(obj);

    public override object FromBinary(byte[] bytes, string manifest) => StayCodec.TryRead(bytes, manifest) ?? new DamagedRow();
}

/// <summary>Hands those of a procedure to <see cref="ProcedureCodec"/>. Its number is stored.</summary>
internal sealed class ProcedureSerializer(ExtendedActorSystem system) : SerializerWithStringManifest(system)
{
    public override int Identifier => 7303;

    public override string Manifest(object o) => ProcedureCodec.StepManifest;

    public override byte[] ToBinary(object obj) => ProcedureCodec.Write((ProcedureEvent)obj);

    public override object FromBinary(byte[] bytes, string manifest) => ProcedureCodec.Read(bytes, manifest);
}
