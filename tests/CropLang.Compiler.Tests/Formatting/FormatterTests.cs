using CropLang.Compiler.Formatting;

namespace CropLang.Compiler.Tests.Formatting;

public class FormatterTests
{
    [Theory]
    [InlineData("", "")]
    [InlineData("\n\n ;\n", "")]
    [InlineData("let  x=1+2*-3", "let x = 1 + 2 * -3\n")]
    [InlineData("let x=a -1 - - b", "let x = a - 1 - -b\n")]
    [InlineData("let x = min ( a , b [ 1 , 2 ] ) * 40 % + p . area", "let x = min(a, b[1, 2]) * 40% + p.area\n")]
    [InlineData("let x={a:1,- 2:{},\"b\" :[ ]}", "let x = { a: 1, -2: {}, \"b\": [] }\n")]
    [InlineData("crop a{sow[1 .. 3];duration(n+1)days;cost-1;}", "crop a { sow [1..3]; duration (n + 1) days; cost -1 }\n")]
    [InlineData("crop a {  }", "crop a {}\n")]
    [InlineData("forbid[a,b]when x in[1]", "forbid [a, b] when x in [1]\n")]
    [InlineData("let a = `x  y`;let b = \"#  ;\" ; ", "let a = `x  y`\nlet b = \"#  ;\"\n")]
    [InlineData("\n\ncrop a\n\n\n\ncrop b\n\n", "crop a\n\ncrop b\n")]
    [InlineData("crop a\r\ncrop b\n", "crop a\r\ncrop b\r\n")]
    [InlineData("crop a\n{\n\n\tx 1;y 2;\n\n\n      z 3 }", "crop a {\n  x 1; y 2\n\n  z 3\n}\n")]
    [InlineData("crop a { x [1,\n2] }", "crop a {\n  x [1,\n    2]\n}\n")]
    [InlineData("maximize total(\na\n+ b[\n1\n]\n   )", "maximize total(\n  a\n  + b[\n    1\n  ]\n)\n")]
    [InlineData("crop a #1\n#2\n{ #3\n#4  \n\nx 1#5\n#6\n} #7\n\n\n#8", "crop a {  #1\n  #2\n  #3\n  #4\n\n  x 1  #5\n  #6\n}  #7\n\n#8\n")]
    [InlineData("let a = 1 # one\nlet bcd = 2 # two", "let a = 1    # one\nlet bcd = 2  # two\n")]
    [InlineData("crop a { x 100; y 1 }\ncrop maïs { x 1; y 2; z 3 }\nplot p { x 1 }", "crop a    { x 100; y 1 }\ncrop maïs { x 1;   y 2; z 3 }\nplot p { x 1 }\n")]
    [InlineData("crop a { x 100; y 1 }\ncrop b { x 1;   z 2 }", "crop a { x 100; y 1 }\ncrop b { x 1; z 2 }\n")]
    [InlineData("prefer  wait 2 between[a]weight(3)\nexpect  objective>=-1", "prefer wait 2 between [a] weight (3)\nexpect objective >= -1\n")]
    public void Writes_the_one_style(string text, string expected)
    {
        Assert.Equal(expected, Formatter.Format(text));
        Assert.Equal(expected, Formatter.Format(expected));
    }

    [Theory]
    [InlineData("crop a {")]
    [InlineData("let x = ")]
    [InlineData("let x = \"open")]
    [InlineData("crop a\n@")]
    public void Leaves_text_with_syntax_errors_alone(string text) => Assert.Null(Formatter.Format(text));

    [Fact]
    public void The_examples_are_formatted() => Assert.All(Samples.Examples, path => Assert.Equal(Samples.Text(path), Formatter.Format(Samples.Text(path))));
}
