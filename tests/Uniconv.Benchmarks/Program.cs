BenchmarkDotNet.Running.BenchmarkRunner.Run<Uniconv.Benchmarks.Kernels>(args: args);
