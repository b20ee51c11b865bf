using CropLang.Cli;
using CropLang.Cli.Terminal;

using var host = ProcessHost.Open();
return host.Exit(CropCommand.Run(args, host.Console));
