using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using CropLang.Compiler.Emit;

namespace CropLang.Solver.Pricing;

/// <summary>The table-driven kernel. It needs no compiling, so it is there from the first iteration.</summary>
internal static unsafe class TableKernel
{
    private interface ILanes<T>
        where T : unmanaged
    {
        static abstract T Fill(double value);

        static abstract T Add(T a, T b);

        static abstract T Min(T a, T b);
    }

    /// <summary>How many doubles the widest vectors of this machine hold.</summary>
    public static int NativeLanes
    {
        get
        {
            if (Vector512.IsHardwareAccelerated)
                return Vector512<double>.Count;
            return Vector256.IsHardwareAccelerated ? Vector256<double>.Count : Vector128<double>.Count;
        }
    }

    public static IPricingKernel Create(int lanes, bool sharesCosts) =>
        sharesCosts ? Create<SharedCosts>(lanes) : Create<CostsByLane>(lanes);

    private static IPricingKernel Create<TCosts>(int lanes)
        where TCosts : struct => lanes switch
        {
            8 => new Interpreter<Vector512<double>, Eight, TCosts>(),
            4 => new Interpreter<Vector256<double>, Four, TCosts>(),
            _ => new Interpreter<Vector128<double>, Two, TCosts>(),
        };

    // The JIT makes a copy for each width and each kind of cost, in which none of these choices is left.
    private sealed class Interpreter<T, TLanes, TCosts> : IPricingKernel
        where T : unmanaged
        where TLanes : struct, ILanes<T>
        where TCosts : struct
    {
        private static bool SharesCosts => typeof(TCosts) == typeof(SharedCosts);

        /// <summary><see cref="SweepProgram.Table"/> explains the layout of the steps and of their code.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Sweep(double* labels, double* costs, int* table, int first, int last)
        {
            var none = TLanes.Fill(double.PositiveInfinity);
            var step = table + (SweepProgram.StepSize * first);
            for (; first <= last; first++, step += SweepProgram.StepSize)
            {
                var slots = (T*)labels + step[0];
                var stepCosts = SharesCosts ? (byte*)(costs + step[1]) : (byte*)((T*)costs + step[1]);
                var code = table + step[3];
                var singles = code[1];
                var others = code[2];
                var junctionsEnd = slots + code[0];
                code += 3;

                // A junction has at least two terms.
                for (var slot = slots; slot < junctionsEnd; slot++)
                {
                    var next = code + 1 + code[0];
                    var best = TLanes.Min(*At(slots, code[1]), *At(slots, code[2]));
                    for (code += 3; code < next; code++)
                        best = TLanes.Min(best, *At(slots, *code));
                    *slot = best;
                }

                for (var end = code + (3 * singles); code < end; code += 3)
                    *At(slots, code[0]) = TLanes.Add(*At(slots, code[1]), Cost(stepCosts, code[2]));

                for (; others > 0; others--)
                {
                    var slot = At(slots, code[0]);
                    var end = code + 2 + (2 * code[1]);
                    var best = none;
                    for (code += 2; code < end; code += 2)
                        best = TLanes.Min(best, TLanes.Add(*At(slots, code[0]), Cost(stepCosts, code[1])));
                    *slot = best;
                }
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static T* At(void* first, nint offset) => (T*)((byte*)first + (offset * (sizeof(T) / sizeof(double))));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static T Cost(byte* first, nint offset) =>
            SharesCosts ? TLanes.Fill(*(double*)(first + offset)) : *At(first, offset);
    }

    private readonly struct SharedCosts;

    private readonly struct CostsByLane;

    private readonly struct Eight : ILanes<Vector512<double>>
    {
        public static Vector512<double> Fill(double value) => Vector512.Create(value);

        public static Vector512<double> Add(Vector512<double> a, Vector512<double> b) => a + b;

        public static Vector512<double> Min(Vector512<double> a, Vector512<double> b) => Vector512.MinNative(a, b);
    }

    private readonly struct Four : ILanes<Vector256<double>>
    {
        public static Vector256<double> Fill(double value) => Vector256.Create(value);

        public static Vector256<double> Add(Vector256<double> a, Vector256<double> b) => a + b;

        public static Vector256<double> Min(Vector256<double> a, Vector256<double> b) => Vector256.MinNative(a, b);
    }

    private readonly struct Two : ILanes<Vector128<double>>
    {
        public static Vector128<double> Fill(double value) => Vector128.Create(value);

        public static Vector128<double> Add(Vector128<double> a, Vector128<double> b) => a + b;

        public static Vector128<double> Min(Vector128<double> a, Vector128<double> b) => Vector128.MinNative(a, b);
    }
}
