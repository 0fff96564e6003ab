return Uniconv.Cli.App.RunUnicat(args);
