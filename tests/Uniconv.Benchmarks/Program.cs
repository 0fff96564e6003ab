using BenchmarkDotNet.Running;
using Uniconv.Benchmarks;

string[] arguments = args.Length > 0 ? args : ["--filter", "*Kernels*"];
BenchmarkSwitcher.FromAssembly(typeof(Kernels).Assembly).Run(arguments);
