using System.ComponentModel;

namespace CropLang.Embedding;

/// <summary>The entry point of a generated pricing kernel. For generated code only.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public unsafe delegate void SweepKernel(double* labels, double* costs, int* table, int first, int last);
