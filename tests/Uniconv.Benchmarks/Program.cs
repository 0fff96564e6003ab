BenchmarkDotNet.Running.BenchmarkSwitcher.FromAssembly(typeof(Uniconv.Benchmarks.Kernels).Assembly).Run(args);
