using System.Security.Cryptography;
using System.Text;

namespace CropLang.Solver.Pricing;

/// <summary>
/// Compiled kernels on disk, by the hash of their source. A folder that is damaged or unwritable costs only time.
/// </summary>
/// <param name="folder">Null for no cache.</param>
internal sealed class KernelCache(string? folder)
{
    // Keeps the folder from growing without end. A kernel that was dropped only has to be compiled again.
    private const int MostFiles = 200;
    private const string Extension = ".kernel";

    /// <summary>In <c>CROP_CACHE_DIR</c>, or else in the user's cache folder.</summary>
    public static KernelCache Default => new(Variable("CROP_CACHE_DIR") ?? Under(UserCacheFolder(), "croplang"));

    /// <summary>A kernel is linked against the core library of one runtime, so that is part of its key.</summary>
    public static string KeyOf(string source) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(Environment.Version + source)));

    public byte[]? Read(string key)
    {
        try
        {
            var stored = folder is not null && File.Exists(PathOf(key)) ? File.ReadAllBytes(PathOf(key)) : [];
            var image = stored.Length > SHA256.HashSizeInBytes ? stored[SHA256.HashSizeInBytes..] : null;
            return image is not null && stored.AsSpan().StartsWith(Seal(key, image)) ? image : null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    public void Write(string key, byte[] image)
    {
        if (folder is null)
            return;
        try
        {
            var files = Directory.CreateDirectory(folder).GetFiles("*" + Extension);
            foreach (var old in files.OrderByDescending(file => file.LastWriteTimeUtc).Skip(MostFiles - 1))
                old.Delete();

            // A reader that meets a half-written file finds the seal broken, and compiles.
            File.WriteAllBytes(PathOf(key), [.. Seal(key, image), .. image]);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // The next run compiles again.
        }
    }

    private static byte[] Seal(string key, byte[] image) => SHA256.HashData([.. Encoding.UTF8.GetBytes(key), .. image]);

    private static string? Variable(string name) =>
        Environment.GetEnvironmentVariable(name) is { Length: > 0 } value ? value : null;

    private static string? Under(string? root, string name) => root is null ? null : Path.Combine(root, name);

    private static string? UserCacheFolder()
    {
        if (OperatingSystem.IsWindows())
            return Variable("LOCALAPPDATA");
        var inHome = OperatingSystem.IsMacOS() ? "Library/Caches" : ".cache";
        return Variable("XDG_CACHE_HOME") ?? Under(Variable("HOME"), inHome);
    }

    private string PathOf(string key) => Path.Combine(folder!, key + Extension);
}
