using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace CropLang.Solver.Pricing;

/// <summary>Turns a list of numbers for each lane into a vector for each number.</summary>
internal static unsafe class Interleaving
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Write(ReadOnlySpan<double[]> byLane, int count, double* target, int stride)
    {
        if (stride == 1)
        {
            byLane[0].AsSpan(0, count).CopyTo(new Span<double>(target, count));
            return;
        }

        var lanesInBlocks = Avx.IsSupported ? byLane.Length & ~3 : 0;
        var countInBlocks = count & ~1;
        for (var lane = 0; lane < lanesInBlocks; lane += 4)
            WriteFour(byLane[lane..], countInBlocks, target + lane, stride);
        for (var lane = 0; lane < byLane.Length; lane++)
        {
            var first = lane < lanesInBlocks ? countInBlocks : 0;
            var place = target + ((nint)first * stride) + lane;
            foreach (var number in byLane[lane].AsSpan(first..count))
            {
                *place = number;
                place += stride;
            }
        }
    }

    // Two numbers of four lanes at a time.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void WriteFour(ReadOnlySpan<double[]> lanes, int count, double* target, nint stride)
    {
        fixed (double* a = lanes[0].AsSpan(0, count), b = lanes[1].AsSpan(0, count))
        fixed (double* c = lanes[2].AsSpan(0, count), d = lanes[3].AsSpan(0, count))
        {
            for (nint i = 0; i < count; i += 2, target += 2 * stride)
            {
                var even = Vector256.Create(Vector128.Load(a + i), Vector128.Load(c + i));
                var odd = Vector256.Create(Vector128.Load(b + i), Vector128.Load(d + i));
                Avx.UnpackLow(even, odd).Store(target);
                Avx.UnpackHigh(even, odd).Store(target + stride);
            }
        }
    }
}
