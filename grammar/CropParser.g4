parser grammar CropParser;

options { tokenVocab = CropLexer; }

file: (END | line)* EOF;

// A line and an entry are the units of error recovery: a fault in one never hides the next.
line: statement END;

statement
    : MODEL TEXT                                                # Title
    | IMPORT TEXT                                               # Import
    | keyword = (PARAM | LET) name EQUAL expression             # Constant
    | TABLE name FROM TEXT (DEFAULT expression)?                # Table
    | CALENDAR block                                            # Calendar
    | CROP name block?                                          # Crop
    | CROPS FROM TEXT                                           # CropFile
    | FALLOW block                                              # Fallow
    | GROUP name EQUAL set (WHERE expression)?                  # Group
    | STATE name IN expression block                            # State
    | PLOT name block?                                          # Plot
    | PLOTS FROM TEXT                                           # PlotFile
    | PLOTS name block                                          # Plots
    | TREE name block?                                          # Tree
    | ADJACENT name COLON (name | BRACKET_OPEN name (COMMA name)* COMMA? BRACKET_CLOSE) # Adjacent
    | constraint                                                # Hard
    | PREFER (constraint | comparisons) WEIGHT expression       # Prefer
    | EXPECT comparisons                                        # Expect
    | sense = (MINIMIZE | MAXIMIZE) expression                  # Objective
    ;

constraint
    : FORBID set (WHEN expression)?                             # Forbid
    | WAIT expression (BETWEEN (SAME name | set) | FROM set TO set) # Wait
    | INCLUDE set (FOR expression)?                             # Include
    | SEPARATE (SAME name | set FROM set)                       # Separate
    | REQUIRE comparisons                                       # Require
    | DEMAND set (IN periods = expression)? COLON amount = expression # Demand
    ;

comparisons: (EACH slice (COMMA EACH? slice)* COLON)? expression;

block: BLOCK_OPEN (END | entry)* BLOCK_CLOSE;

entry: member END;

member
    : WHEN expression ARROW expression                          # Transition
    | OTHERWISE ARROW expression                                # Otherwise
    | ZONE name (IN expression)? COLON expression               # Zone
    | name (expression (BY expression)?)?                       # Setting
    ;

slice: name (IN expression)?;

set: name | list;

// From tightest to loosest.
expression
    : NUMBER PERCENT?                                           # Number
    | TEXT                                                      # Text
    | name PAREN_OPEN (expression (COMMA expression)*)? (OF set)? PAREN_CLOSE # Call
    | name                                                      # Reference
    | list                                                      # ListLiteral
    | BRACE_OPEN (pair (COMMA pair)* COMMA?)? BRACE_CLOSE       # Map
    | PAREN_OPEN expression PAREN_CLOSE                         # Parentheses
    | expression DOT name                                       # Attribute
    | expression BRACKET_OPEN expression (COMMA expression)* BRACKET_CLOSE # Index
    | expression UNIT                                           # Duration
    | <assoc = right> expression op = CARET expression          # Binary
    | op = MINUS expression                                     # Unary
    | expression op = (STAR | SLASH) expression                 # Binary
    | expression op = (PLUS | MINUS) expression                 # Binary
    | expression op = RANGE expression                          # Binary
    | expression comparator expression                          # Comparison
    | op = NOT expression                                       # Unary
    | expression op = AND expression                            # Binary
    | expression op = OR expression                             # Binary
    | IF expression THEN expression ELSE expression             # Conditional
    ;

comparator: LESS | LESS_EQUAL | GREATER | GREATER_EQUAL | EQUAL | IS NOT | IS | NOT IN | IN;

list: BRACKET_OPEN (expression (COMMA expression)* COMMA?)? BRACKET_CLOSE;

pair: (name | TEXT | MINUS? NUMBER) COLON expression;

name
    : NAME | QUOTED_NAME | UNIT
    | ADJACENT | BETWEEN | BY | CALENDAR | CROP | CROPS | DEFAULT | DEMAND | EACH | EXPECT | FALLOW | FOR | FORBID | FROM
    | GROUP | IMPORT | INCLUDE | LET | MAXIMIZE | MINIMIZE | MODEL | OTHERWISE | PARAM | PLOT | PLOTS | PREFER | REQUIRE
    | SAME | SEPARATE | STATE | TABLE | TO | TREE | WAIT | WEIGHT | WHEN | WHERE | ZONE
    ;
