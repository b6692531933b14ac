using System.Diagnostics;
using StreamEcg.Host.Access;
using StreamEcg.Signal;

namespace StreamEcg.Host.Tests.Access;

public sealed class UserCommandTests : IDisposable
{
    private const string Password = "  spaces count too ";

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_user_is_added_from_a_pipe_and_only_hashes_are_stored()
    {
        var start = Cli.StartInfo("user", "add", "zoë", "--role", "admin", "--data", _folder.Root);
        start.RedirectStandardInput = true;
        using var add = Process.Start(start)!;
        await add.StandardInput.WriteAsync(Password + "\r\n");
        add.StandardInput.Close();
        await add.WaitForExitAsync();
        var token = (await Cli.SucceedAsync("user", "token", "ZOË", "--data", _folder.Root)).Output.Trim();
        var list = await Cli.SucceedAsync("user", "list", "--data", _folder.Root);

        var accounts = new AccountStore(_folder.Root);
        var stored = await File.ReadAllTextAsync(accounts.FilePath);
        Assert.Contains("zoë,admin,1", list.Output);
        Assert.True(accounts.FindByToken(token)!.HasPassword(Password));
        Assert.DoesNotContain(token, stored);
        Assert.DoesNotContain(Password, stored);
        if (!OperatingSystem.IsWindows())
        {
            Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(accounts.FilePath));
        }
    }

    [Fact]
    public void A_data_folder_that_the_first_account_makes_is_private()
    {
        new AccountStore(_folder.PathOf("data")).Add(new Account("nurse", Role.Viewer, "hash", "stamp", []));

        if (!OperatingSystem.IsWindows())
        {
            Assert.Equal(
                UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute,
                File.GetUnixFileMode(_folder.PathOf("data")));
        }
    }

    [Fact]
    public void The_accounts_of_the_first_format_still_log_in()
    {
        var accounts = new AccountStore(Repository.PathOf("tests", "Host.Tests", "Access", "Format1"));

        var nurse = accounts.FindByToken("a token for this test");

        Assert.Equal(("nurse", Role.Clinician), (nurse?.Name, nurse?.Role));
        Assert.True(nurse!.HasPassword("a password for this test"));
    }

    [Theory]
    [InlineData("two words", Password, "user name")]
    [InlineData("=formula", Password, "user name")]
    [InlineData("line\n", Password, "user name")]
    [InlineData("Local", Password, "without a login")]
    [InlineData("system", Password, "without a login")]
    [InlineData("nurse", "short", "12 to 256")]
    public void Bad_names_and_passwords_are_explained(string name, string password, string explanation) =>
        Assert.Contains(explanation, Assert.Throws<InputException>(() => Account.Create(name, Role.Viewer, password)).Message);

    [Fact]
    public void A_server_sees_what_another_process_changed_and_names_stay_unique()
    {
        var (server, command) = (new AccountStore(_folder.Root), new AccountStore(_folder.Root));
        var nurse = new Account("nurse", Role.Clinician, "hash", "stamp", []);
        Assert.Empty(server.All());

        command.Add(nurse);
        Assert.NotNull(server.Find("nurse"));
        Assert.Throws<InputException>(() => command.Add(nurse with { Name = "NURSE" }));
        command.Remove("nurse");
        Assert.Empty(server.All());
    }

    [Theory]
    [InlineData("""{"version":1,"accounts":[{"name":"nur""", "damaged")]
    [InlineData("""{"version":2,"accounts":[]}""", "newer version")]
    public void An_unusable_file_is_explained_and_left_alone(string text, string explanation)
    {
        var accounts = new AccountStore(_folder.Root);
        File.WriteAllText(accounts.FilePath, text);

        var refusal = Assert.Throws<InputException>(() => accounts.Add(new Account("nurse", Role.Viewer, "hash", "stamp", [])));

        Assert.Contains(explanation, refusal.Message);
        Assert.Equal(text, File.ReadAllText(accounts.FilePath));
    }
}
