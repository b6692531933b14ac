using Google.Protobuf;

namespace StreamEcg.Storage.Format;

internal static class ProtoFields
{
    /// <summary>Sets an optional field if there is a value; the generated setters take no null.</summary>
    public static TMessage With<TMessage, T>(this TMessage message, T? value, Action<TMessage, T> set)
        where TMessage : IMessage
        where T : struct
    {
        if (value is { } present)
        {
            set(message, present);
        }

        return message;
    }
}
