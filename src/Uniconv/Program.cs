return Uniconv.Cli.App.RunUniconv(args);
