using CropLang.LanguageServer.Tests.Client;

namespace CropLang.LanguageServer.Tests;

/// <summary>One server for a class whose tests each type a whole text, since starting one takes longer than they do.</summary>
public sealed class SharedEditor : IAsyncLifetime
{
    internal Editor Editor { get; private set; } = null!;

    public async Task InitializeAsync() => Editor = await Editor.Start(("soils.csv", "name,lime\nclay,1\n"), ("common/prices.crop", "let price = 1\n"));

    public Task DisposeAsync()
    {
        Editor.Dispose();
        return Task.CompletedTask;
    }

    /// <summary>Types <see cref="Farm"/>, with the cursor in a piece of it.</summary>
    internal async Task<Editor> FarmAt(string piece)
    {
        await Editor.Send(Farm.Text);
        await Editor.PointAt(piece);
        return Editor;
    }
}
