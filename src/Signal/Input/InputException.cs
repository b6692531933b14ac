namespace StreamEcg.Signal;

/// <summary>Input that its user can mend. The message names the cause and the mend, and is shown without a stack trace.</summary>
public class InputException : Exception
{
    internal InputException(string message, Exception? cause = null)
        : base(message, cause)
    {
    }
}
