using System.Reflection;
using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace CropLang.Solver.Highs;

internal sealed class HighsHandle() : SafeHandleZeroOrMinusOneIsInvalid(ownsHandle: true)
{
    protected override bool ReleaseHandle()
    {
        HighsApi.Highs_destroy(handle);
        return true;
    }
}

/// <summary>The part of HiGHS's C API that we use, for a build with 32-bit integers.</summary>
internal static unsafe partial class HighsApi
{
    private const string Library = "highs";

    static HighsApi() => NativeLibrary.SetDllImportResolver(typeof(HighsApi).Assembly, Resolve);

    [LibraryImport(Library)]
    public static partial HighsHandle Highs_create();

    [LibraryImport(Library)]
    public static partial void Highs_destroy(nint highs);

    [LibraryImport(Library)]
    public static partial int Highs_getSizeofHighsInt(HighsHandle highs);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int Highs_setStringOptionValue(HighsHandle highs, string option, string value);

    [LibraryImport(Library)]
    public static partial int Highs_passMip(
        HighsHandle highs, int columns, int rows, int nonzeros, int format, int sense, double offset,
        ReadOnlySpan<double> costs, ReadOnlySpan<double> columnLower, ReadOnlySpan<double> columnUpper,
        ReadOnlySpan<double> rowLower, ReadOnlySpan<double> rowUpper, ReadOnlySpan<int> starts,
        ReadOnlySpan<int> indices, ReadOnlySpan<double> values, ReadOnlySpan<int> integrality);

    [LibraryImport(Library)]
    public static partial int Highs_addCols(
        HighsHandle highs, int count, ReadOnlySpan<double> costs, ReadOnlySpan<double> lower,
        ReadOnlySpan<double> upper, int nonzeros, ReadOnlySpan<int> starts, ReadOnlySpan<int> rows,
        ReadOnlySpan<double> values);

    [LibraryImport(Library)]
    public static partial int Highs_addRow(
        HighsHandle highs, double lower, double upper, int nonzeros, ReadOnlySpan<int> columns,
        ReadOnlySpan<double> values);

    [LibraryImport(Library)]
    public static partial int Highs_deleteColsByMask(HighsHandle highs, Span<int> mask);

    [LibraryImport(Library)]
    public static partial int Highs_deleteRowsByMask(HighsHandle highs, Span<int> mask);

    [LibraryImport(Library)]
    public static partial int Highs_changeColsCostByRange(
        HighsHandle highs, int first, int last, ReadOnlySpan<double> costs);

    [LibraryImport(Library)]
    public static partial int Highs_changeColsBoundsByRange(
        HighsHandle highs, int first, int last, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper);

    [LibraryImport(Library)]
    public static partial int Highs_setSolution(
        HighsHandle highs, ReadOnlySpan<double> columnValues, double* rowValues, double* columnDuals, double* rowDuals);

    [LibraryImport(Library)]
    public static partial int Highs_getSolution(
        HighsHandle highs, Span<double> columnValues, Span<double> columnDuals, Span<double> rowValues,
        Span<double> rowDuals);

    [LibraryImport(Library)]
    public static partial int Highs_run(HighsHandle highs);

    [LibraryImport(Library)]
    public static partial int Highs_clearSolver(HighsHandle highs);

    [LibraryImport(Library)]
    public static partial int Highs_zeroAllClocks(HighsHandle highs);

    [LibraryImport(Library)]
    public static partial int Highs_getModelStatus(HighsHandle highs);

    [LibraryImport(Library)]
    public static partial int Highs_getNumCol(HighsHandle highs);

    [LibraryImport(Library)]
    public static partial int Highs_getNumRow(HighsHandle highs);

    [LibraryImport(Library)]
    public static partial int Highs_getNumNz(HighsHandle highs);

    [LibraryImport(Library)]
    public static partial double Highs_getObjectiveValue(HighsHandle highs);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int Highs_getDoubleInfoValue(HighsHandle highs, string name, out double value);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int Highs_getIntInfoValue(HighsHandle highs, string name, out int value);

    [LibraryImport(Library)]
    public static partial int Highs_setCallback(
        HighsHandle highs, delegate* unmanaged<int, byte*, void*, int*, nint, void> callback, nint state);

    [LibraryImport(Library)]
    public static partial int Highs_startCallback(HighsHandle highs, int kind);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial void* Highs_getCallbackDataOutItem(void* data, string name);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int Highs_passColName(HighsHandle highs, int column, string name);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int Highs_passRowName(HighsHandle highs, int row, string name);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int Highs_writeModel(HighsHandle highs, string path);

    // Any HiGHS library will do, whatever version its file name carries. Failing that, the runtime searches on.
    private static nint Resolve(string name, Assembly assembly, DllImportSearchPath? path)
    {
        // Not RuntimeInformation.RuntimeIdentifier, which names the distribution where that has built .NET itself.
        var (system, pattern) = (OperatingSystem.IsWindows(), OperatingSystem.IsMacOS()) switch
        {
            (true, _) => ("win", "highs*.dll"),
            (_, true) => ("osx", "libhighs*.dylib"),
            _ => ("linux", "libhighs*.so*"),
        };
        var platform = $"{system}-{RuntimeInformation.ProcessArchitecture.ToString().ToLowerInvariant()}";
        string[] folders =
        [
            AppContext.BaseDirectory, Path.Combine(AppContext.BaseDirectory, "runtimes", platform, "native"),
            .. (AppContext.GetData("NATIVE_DLL_SEARCH_DIRECTORIES") as string ?? "").Split(Path.PathSeparator),
        ];
        var present = folders.Where(folder => name == Library && Directory.Exists(folder));
        foreach (var file in present.SelectMany(folder => Directory.EnumerateFiles(folder, pattern)))
        {
            if (NativeLibrary.TryLoad(file, out var library)
                && NativeLibrary.TryGetExport(library, nameof(Highs_create), out _))
            {
                return library;
            }
        }

        return 0;
    }
}
