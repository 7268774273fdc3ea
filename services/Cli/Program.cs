using System.Text;
using Patrol.Cli;

var utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
Console.OutputEncoding = utf8;
return await PatrolCommand.RunAsync(args, new Terminal(Console.Out, Console.Error, TimeProvider.System));
