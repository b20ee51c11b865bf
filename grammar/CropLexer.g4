lexer grammar CropLexer;

// Syntax/LineAndBlockPass.cs retypes the braces of a block, and drops the ENDs inside brackets and maps.
tokens { BLOCK_OPEN, BLOCK_CLOSE }

// Reserved words.
AND: 'and';
ELSE: 'else';
IF: 'if';
IN: 'in';
IS: 'is';
NOT: 'not';
OF: 'of';
OR: 'or';
THEN: 'then';

// Contextual words: each is also a name.
ADJACENT: 'adjacent';
BETWEEN: 'between';
BY: 'by';
CALENDAR: 'calendar';
CROP: 'crop';
CROPS: 'crops';
DEFAULT: 'default';
DEMAND: 'demand';
EACH: 'each';
EXPECT: 'expect';
FALLOW: 'fallow';
FOR: 'for';
FORBID: 'forbid';
FROM: 'from';
GROUP: 'group';
IMPORT: 'import';
INCLUDE: 'include';
LET: 'let';
MAXIMIZE: 'maximize';
MINIMIZE: 'minimize';
MODEL: 'model';
OTHERWISE: 'otherwise';
PARAM: 'param';
PLOT: 'plot';
PLOTS: 'plots';
PREFER: 'prefer';
REQUIRE: 'require';
SAME: 'same';
SEPARATE: 'separate';
STATE: 'state';
TABLE: 'table';
TO: 'to';
TREE: 'tree';
WAIT: 'wait';
WEIGHT: 'weight';
WHEN: 'when';
WHERE: 'where';
ZONE: 'zone';
UNIT: ('day' | 'week' | 'month' | 'year' | 'period') 's'?;

NAME: [\p{L}_] [\p{L}\p{M}\p{Nd}_]*;
QUOTED_NAME: '`' ~[`\r\n]+ '`';
NUMBER: (DIGITS ('.' DIGITS)? | '.' DIGITS) ([eE] [+-]? DIGITS)?;
TEXT: '"' TEXT_CHARACTER* '"';
UNCLOSED_TEXT: '"' TEXT_CHARACTER*;

ARROW: '->';
RANGE: '..';
DOT: '.';
COMMA: ',';
COLON: ':';
PERCENT: '%';
PLUS: '+';
MINUS: '-';
STAR: '*';
SLASH: '/';
CARET: '^';
LESS_EQUAL: '<=';
GREATER_EQUAL: '>=';
LESS: '<';
GREATER: '>';
EQUAL: '=';
PAREN_OPEN: '(';
PAREN_CLOSE: ')';
BRACKET_OPEN: '[';
BRACKET_CLOSE: ']';
BRACE_OPEN: '{';
BRACE_CLOSE: '}';

END: '\r\n' | [\r\n;];
COMMENT: '#' ~[\r\n]* -> channel(HIDDEN);
SPACE: [\t\p{Zs}\uFEFF]+ -> skip;

// Anything else, so that the parser can report it in context.
STRAY: '==' | '!=' | '&&' | '||' | '//' | .;

fragment DIGITS: [0-9]+;
fragment TEXT_CHARACTER: '\\' ["\\] | ~["\r\n];
