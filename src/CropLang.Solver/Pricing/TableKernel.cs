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
    public static int NativeLanes => Vector512.IsHardwareAccelerated ? 8 : Vector256.IsHardwareAccelerated ? 4 : 2;

    public static IPricingKernel Create(int lanes, bool sharesCosts) => lanes switch
    {
        8 => new Interpreter<Vector512<double>, Eight>(sharesCosts),
        4 => new Interpreter<Vector256<double>, Four>(sharesCosts),
        _ => new Interpreter<Vector128<double>, Two>(sharesCosts),
    };

    private sealed class Interpreter<T, TLanes>(bool sharesCosts) : IPricingKernel
        where T : unmanaged
        where TLanes : struct, ILanes<T>
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Sweep(double* labels, double* costs, int* table, int first, int last)
        {
            var none = TLanes.Fill(double.PositiveInfinity);
            for (var step = table + (SweepProgram.StepSize * first); first <= last; first++, step += SweepProgram.StepSize)
            {
                var v = (T*)labels + step[0];
                var code = table + step[3];
                var slot = v;
                var nodes = v + code[0];
                var end = nodes + code[1];
                code += 2;

                // A junction has at least two terms.
                for (; slot < nodes; slot++)
                {
                    var next = code + 1 + code[0];
                    var best = TLanes.Min(v[code[1]], v[code[2]]);
                    for (code += 3; code < next; code++)
                        best = TLanes.Min(best, v[*code]);
                    *slot = best;
                }

                if (sharesCosts)
                {
                    for (var c = costs + step[1]; slot < end; slot++)
                    {
                        var best = none;
                        for (var terms = *code++; terms > 0; terms--, code += 2)
                            best = TLanes.Min(best, TLanes.Add(v[code[0]], TLanes.Fill(c[code[1]])));
                        *slot = best;
                    }
                }
                else
                {
                    for (var c = (T*)costs + step[1]; slot < end; slot++)
                    {
                        var best = none;
                        for (var terms = *code++; terms > 0; terms--, code += 2)
                            best = TLanes.Min(best, TLanes.Add(v[code[0]], c[code[1]]));
                        *slot = best;
                    }
                }
            }
        }
    }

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
