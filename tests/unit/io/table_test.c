#include <math.h>

#include "src/base/random.h"
#include "src/io/dataset.h"
#include "src/linalg/matrix/entries.h"
#include "tests/support/files.h"

static Matrix table_of(const char *text)
{
    Dataset data;
    lmi_error error = dataset_read(test_arena, scratch_text("t.csv", text), &data);
    ck_assert_msg(error == LMI_OK, "%s, in:\n%.1000s", test_diagnostic()->message, text);
    ck_assert_msg(data.items[0].value.kind == DATUM_MATRIX, "%s, in:\n%.1000s", data.items[0].value.text,
                  text);
    return data.items[0].value.matrix;
}

/* By rows, as "1 2; 3 4+5i". */
static const char *spelled(const Matrix *matrix)
{
    const char *text = "";
    for (Index i = 0; i < matrix->rows; i++) {
        for (Index j = 0; j < matrix->cols; j++) {
            Scalar entry = matrix_at(matrix, i, j);
            text = arena_format(test_arena, "%s%s%.12g", text, j > 0 ? " " : i > 0 ? "; " : "", creal(entry));
            if (cimag(entry) != 0)
                text = arena_format(test_arena, "%s%+gi", text, cimag(entry));
        }
    }
    return text;
}

#define USUAL "1.5 -2; 3 0.25"

static const struct {
    const char *text, *matrix;
} sound[] = {
    {"1.5, -2\n3, .25", USUAL},
    {"1,5;-2\n3;0,25\n", USUAL},
    {"1.5;-2;\n3;0.25;\n;;\n", USUAL},
    {"1,5\t-2\n3\t2,5E-1\n", USUAL},
    {"\"1,5\",-2\n3,\"0,25\"\n", USUAL},
    {"  1.5D0 \t-2\n3\t25d-2\t\n", USUAL},
    {"\t1.5\t-2\n\t3\t0.25\n", USUAL},
    {"1.5,\t-2\n \n3,\t0.25 # second\n", USUAL},
    {"1.5,-2\r\r\n3,0.25\r\r\n\x1A", USUAL},
    {"sep=|\n1.5|-2\n3|0.25\n", USUAL},
    {"% saved; by hand\n# 1,2,3\n1.5,-2\n3,0.25\n", USUAL},
    {"```csv\n1.5,-2\n3,0.25\n```\n", USUAL},
    {"1.5\u00A0\u22122\n\uFF13\u00A0 25%\n", USUAL},
    {"150 %;\u00A0\u20132\u00A0\n+3;25,0%\n", USUAL},
    {"Verst\xE4rkung \x96 \xB5m\n1.5,\x96"
     "2\n3,0.25\n",
     USUAL},
    {"Gains; run 2\nx,y\n1.5,-2\n3,0.25\n", USUAL},
    {"Gains, run 2\nx;y\n1,5;-2\n3;0,25\n", USUAL},
    {"Gains of run 2\nValve 1 Valve 2\n1.5 -2\n3 0.25\n", USUAL},
    {"Table 1\nx y\n1.5 -2\n3 0.25\n", USUAL},
    {"2021-06-08\nYear,2021\n\nname,x,y\n,m,-\na;b,1.5,-2\nc;d,3,0.25\n", USUAL},
    {"Level 1\t1.5\t-2\nLevel 2\t3\t0.25\n", USUAL},
    {"Level 1, 1.5, -2\nLevel 2, 3, 0.25\n", USUAL},
    {"\"two\nlines\",\"a \"\"b\"\", c\"\n\"1.5\" , \" -2\"\n3,0.25\n", USUAL},
    {"10 Hz,20 Hz\n1.5,-2\n3,0.25\n", USUAL},
    {"2021-06-08,1.5,-2\n2021-06-09,3,0.25\n", USUAL},
    {"1st,1.5,-2\n2nd,3,0.25\n", USUAL},
    {",0,1\n0,1.5,-2\n1,3,0.25\n", USUAL},
    {"\t0.1\t0.2\t0.3\n-1\t1.5\t-2\t0\n1\t3\t0.25\t0\n", "1.5 -2 0; 3 0.25 0"},
    {",2020,2021\n7,1.5,-2\n2,3,0.25\n", USUAL},
    {"1.5,-2,Level\n3,0.25,Flow\n", USUAL},
    {"x;y;Remark\n1,5;-2;\n3;0,25;see run 3\n", USUAL},
    {"a,1.5,-2,m/s,checked\nb,3,0.25,m/s\n", USUAL},
    {"x y unit\n1.5 -2 V\n3 0.25 V\n", USUAL},
    {"Unit;x;y\n#1;1,5;-2\n#2;3;0,25\n", USUAL},
    {"#1\t1.5\t-2\n#2\t3\t0.25\n", USUAL},
    {"\"% solids\",1.5,-2\n## old,1,1\n\"#2\",3,0.25\n", USUAL},
    {"# 7,8\n1.5,-2\n# 5,6\n3,0.25\n", USUAL},
    {"x,y\n2020,2021\n1.5,2\n", "2020 2021; 1.5 2"},
    {"a,1,2\nb,3.5,4\n", "1 2; 3.5 4"},
    {"0,1\n-2.5,-3\n", "0 1; -2.5 -3"},
    {"1,2,3\n4.5,5,6\n7.5,8,9\n", "1 2 3; 4.5 5 6; 7.5 8 9"},
    {"Gain\n\n1,5\n2,25\n", "1 5; 2 25"},
    {"sep=,\nGain\n3,05\n2,25\n", "3 5; 2 25"},
    {"\"\",\"V1\",\"V2\"\n\"1\",1.5,-2\n\"2\",3,0.25\n", USUAL},
    {"\"V1\" \"V2\"\n\"1\" 1.5 -2\n\"2\" 3 0.25\n", USUAL},
    {"Title,,\n,,\n,1.5,-2\n,3,0.25\n", USUAL},
    {"System matrix\n0 1 0\n1 2 3\n", "0 1 0; 1 2 3"},
    {"7", "7"},
    {"a,1\nb,3\nTotal flow,7\n", "1; 3; 7"},
    {"x1\n1\n2\n\n\n", "1; 2"},
    {"Run 2\n1\n2\n", "1; 2"},
    {",0\n0,5\n1,6\n", "5; 6"},
    {"1,5\n2,25\n", "1 5; 2 25"},
    {"sep=;\n1,5\n2,25\n", "1.5; 2.25"},
    {"1,234;2\n", "1.234 2"},
    {"1.234;2\n", "1.234 2"},
    {"1,234\t0,5\n", "1.234 0.5"},
    {"\"1,234\",0.5,\"1,234,567.5\"\n", "1234 0.5 1234567.5"},
    {"1.234,5;12.000;0,5\n", "1234.5 12000 0.5"},
    {"1\u00A0234,5;1\u202F000\n", "1234.5 1000"},
    {"1'234.5;2\n", "1234.5 2"},
    {" (1.0e+00+2.0e+00j)  (3.0e+00-4.0e+00j)\n (0e0+-1e0j) (5+0j)\n", "1+2i 3-4i; 0-1i 5"},
    {"1+2i,-3i,4 - 5i\n", "1+2i 0-3i 4-5i"},
    {"nan,-inf,Inf\nNA,NaN,+Infinity\n", "nan -inf inf; nan nan inf"},
};

REPEATED_TEST(ordinary_tables_are_read, COUNT_OF(sound))
{
    Matrix matrix = table_of(sound[_i].text);
    ck_assert_msg(strcmp(spelled(&matrix), sound[_i].matrix) == 0, "%s from:\n%s", spelled(&matrix),
                  sound[_i].text);
}

/* As a parameter without a declared shape would find it. */
static bool is_refused(const char *path)
{
    Dataset data;
    lmi_error error = dataset_read(test_arena, path, &data);
    const Datum *table = error ? NULL : &data.items[0].value;
    if (table && table->kind == DATUM_UNUSABLE)
        error = FAIL(arena_context(test_arena), *table->fault, "%s", table->text);
    return error == LMI_BAD_INPUT;
}

static const struct {
    const char *text;
    int line;
    const char *cause;
} faulty[] = {
    {"1,5\n2,05\n", 2, "one number or two"},
    {"Gain\n1,000\n2,500\n", 2, "one number or two"},
    {"Row 1 5 6\nRow 2 7 8\n", 1, "part of the label"},
    {"TRUE,1\nFALSE,0\n", 1, "not a number"},
    {"pi/2,0\n-pi,1\n", 1, "not a number"},
    {"-,1\n-,2\n", 1, "not a number"},
    {"", 1, "empty"},
    {"x,y\n", 1, "no numbers"},
    {"1,2,3\n4,5\n6,7,8\n", 2, "has 2, and line 1 has 3"},
    {"1,2,\n4,5,6\n7,8,9\n", 1, "has 2, and line 2 has 3"},
    {"a,1\nb,2,3\nc,4,5\n", 1, "equally many"},
    {"1,2,3\n4,,6\n", 2, "cell 2 of this row is empty"},
    {"1\t2\t3\n4\t\t6\n", 2, "empty"},
    {"1,2\n,4\n", 2, "empty"},
    {",1,2\n", 1, "empty"},
    {"x,y\n,2\n3,4\n", 2, "empty"},
    {",1.5,-2\n0.5,3,1\n-1,2,4\n", 1, "corner"},
    {",0.1,0.2\n-1,1.5,-2\n1,3,0.25\n", 1, "corner"},
    {",1,0\n0,0,1\n1,2,3\n", 1, "corner"},
    {",1\n-2,-3\n", 1, "corner"},
    {"Gain\n1,5\n2,25\n", 2, "one number or two"},
    {"a,1,2\n#1,3,4\n", 2, "a row of the table or a comment"},
    {"% change;1,5;2\na;3;4\n", 1, "a row of the table or a comment"},
    {"Pump # 1,1.5,2\nFan,3,4\n", 1, "a row of the table or a comment"},
    {"Item,2021,2020\na,1,2\nb,3,4\n", 1, "headings or data"},
    {"Item,2020\na,1\n", 1, "headings or data"},
    {"2019,2020,2021\n1,2,3\n", 1, "headings or data"},
    {"Hz,10,20,50\na,1.5,2,1\nb,3,4.5,1\n", 1, "headings or data"},
    {"0,1\n0.5,2\n3,1.5\n", 1, "headings or data"},
    {"\"5\",\"3\"\n1,2\n3,4\n", 1, "headings or data"},
    {"x y\n1 0.5 2\n2 3 4\n", 1, "one cell short"},
    {"x,y,note\n7,0.5,2,a\n3,3,4,b\n", 1, "one cell short"},
    {"1.5 mV\n2 V\n", 1, "\"mV\" is not a number"},
    {"1,2,three\n", 1, "\"three\" is not a number"},
    {"1,2\n,\n3,4\n", 2, "empty"},
    {"1\n\n3\n", 2, "empty"},
    {"1,2x,3\n4,5,6\n", 1, "\"2x\" is not a number"},
    {"1,two\n4,5\n", 1, "\"two\""},
    {"l,2\n4,5\n", 1, "\"l\""},
    {"1 2\nO.5 5\n", 2, "\"O.5\""},
    {"x,y\nabout 1,2\n4,5\n", 2, "about"},
    {"about -2.5,1,2\n", 1, "about"},
    {"1..5\n2\n3\n", 1, "1..5"},
    {"1.5x\n\n2\n", 1, "1.5x"},
    {"O.5\n2\n", 1, "O.5"},
    {"gain\nabout 1.5\n2\n3\n", 2, "about"},
    {"gain\n\"\"\n2\n3\n", 2, "empty"},
    {"a,1,2\nb,3,4\nTotal,4,6\n", 3, "total"},
    {"n/a\n2\n", 1, "n/a"},
    {"a,1.5x\nb,2\n", 1, "1.5x"},
    {"1 2 3\n4,5,6\n7,8,9\n", 1, "1 2 3"},
    {"a;1;2\nb,3,4\nc,5,6\n", 1, "a;1;2"},
    {"1.5V,2\n2.5V,3\n", 1, "1.5V"},
    {"a,1\n2,3\nc,4\n", 2, "both labels and numbers"},
    {"1,2\n#N/A,4\n5,6\n", 2, "#N/A"},
    {"#DIV/0!,#DIV/0!\n5,6\n", 1, "#DIV/0!"},
    {"1,2\n3,4\nend of data\n", 3, "end of data"},
    {"1,2\nx,y\n3,4\n", 2, "\"x\""},
    {"t,x,y\n,m,s\n1,2,3\n4,5,6\n", 2, "labels or data"},
    {"1,(2.5)\n", 1, "minus sign"},
    {"1,2.5-\n", 1, "2.5-"},
    {"1,1e999\n", 1, "1e999"},
    {"1,0x10\n", 1, "0x10"},
    {"1,2 3\n4,5 6\n", 1, "not a number"},
    {"1,5\n2\n", 2, "sep=;"},
    {"1\t2\n1,234\t5\n", 2, "ambiguous"},
    {"\"1,234\",5\n", 1, "ambiguous"},
    {"0,5;1\n1.234;2\n", 2, "ambiguous"},
    {"0.5;1\n1,234;2\n", 2, "ambiguous"},
    {"1;1,23,4\n", 1, "1,23,4"},
    {"1 2\u00A0345\n", 1, "not a number"},
    {"1,2\n\"3,4\n5,6\n", 2, "quote"},
};

REPEATED_TEST(doubtful_tables_are_refused_at_their_line, COUNT_OF(faulty))
{
    const char *path = scratch_text("t.csv", faulty[_i].text);
    ck_assert_msg(is_refused(path), "read: %s", faulty[_i].text);
    const Diagnostic *found = test_diagnostic();
    ck_assert_msg(found->line == faulty[_i].line && strstr(found->message, faulty[_i].cause),
                  "line %ld: %s, in:\n%s", found->line, found->message, faulty[_i].text);
    ck_assert_str_eq(found->file, path);
}

enum { LARGEST_SIDE = 5, TRIALS = 300 };

typedef struct {
    const char *separator, *quote, *line_end, *title;
    bool has_decimal_comma, has_header, has_labels;
    Index rows, cols;
    double values[LARGEST_SIDE][LARGEST_SIDE];
    Index slip_row, slip_col; /* a cell that is written as `slip`, if that is set */
    const char *slip;
} Sheet;

#define PICK(random, ...) \
    ((const char *[]){__VA_ARGS__})[random_below(random, COUNT_OF(((const char *[]){__VA_ARGS__})))]

static Sheet random_sheet(Random *random, Index least_side)
{
    Sheet sheet = {0};
    sheet.separator = PICK(random, ",", ", ", ";", "\t", " ", "   ");
    sheet.quote = PICK(random, "", "", "\"");
    sheet.line_end = PICK(random, "\n", "\r\n", "\r");
    sheet.title = PICK(random, "", "# a; b, c\n", "Gains\n\n", "Plant of 3 states, as measured\n\n");
    sheet.has_header = random_below(random, 2);
    sheet.has_labels = random_below(random, 2);
    sheet.rows = least_side + random_below(random, LARGEST_SIDE + 1 - least_side);
    sheet.cols = least_side + random_below(random, LARGEST_SIDE + 1 - least_side);
    sheet.has_decimal_comma = *sheet.separator == ';' && sheet.cols > 1 && random_below(random, 2);
    for (Index k = 0; k < sheet.rows * sheet.cols; k++) {
        double value = ldexp(random_normal(random), (int)random_below(random, 80) - 40);
        sheet.values[k / sheet.cols][k % sheet.cols] = random_below(random, 3) ? value : round(value);
    }
    return sheet;
}

static const char *cell_text(const Sheet *sheet, Index i, Index j)
{
    if (i < 0 || j < 0)
        return arena_format(test_arena, "%c%ld", i < 0 ? 'u' : 'y', i + j + 2);
    if (sheet->slip && i == sheet->slip_row && j == sheet->slip_col)
        return sheet->slip;
    char *text = arena_format(test_arena, "%.17g", sheet->values[i][j]);
    if (sheet->has_decimal_comma && strchr(text, '.'))
        *strchr(text, '.') = ',';
    return text;
}

static const char *sheet_text(const Sheet *sheet)
{
    const char *text = sheet->title;
    for (Index i = -(Index)sheet->has_header; i < sheet->rows; i++)
        for (Index j = -(Index)sheet->has_labels; j < sheet->cols; j++)
            text = arena_format(test_arena, "%s%s%s%s%s", text, sheet->quote, cell_text(sheet, i, j),
                                sheet->quote, j + 1 < sheet->cols ? sheet->separator : sheet->line_end);
    return text;
}

TEST(what_is_written_in_any_style_is_read_exactly)
{
    Random random = {1};
    for (int trial = 0; trial < TRIALS; trial++) {
        Sheet sheet = random_sheet(&random, 1);
        const char *text = sheet_text(&sheet);
        Matrix matrix = table_of(text);
        ck_assert_msg(matrix.rows == sheet.rows && matrix.cols == sheet.cols, "misread:\n%s", text);
        for (Index i = 0; i < sheet.rows; i++)
            for (Index j = 0; j < sheet.cols; j++)
                ck_assert_msg(matrix_at(&matrix, i, j) == sheet.values[i][j], "misread:\n%s", text);
    }
}

TEST(a_slip_in_any_cell_is_refused)
{
    Random random = {2};
    for (int trial = 0; trial < TRIALS; trial++) {
        Sheet sheet = random_sheet(&random, 2);
        sheet.slip = PICK(&random, "1.5x", "l", "O.5", "--2", "1.2.3", "n/a", "#REF!", "x1", "-");
        sheet.slip_row = random_below(&random, 2);
        sheet.slip_col = random_below(&random, sheet.cols);
        const char *text = sheet_text(&sheet);
        ck_assert_msg(is_refused(scratch_text("t.txt", text)), "read:\n%s", text);
    }
}

TEST(octave_text_with_the_ending_of_a_table_keeps_its_names)
{
    Dataset data;
    const char *path =
        scratch_text("t.txt", "# name: a\n# type: scalar\n1\n\n\n# name: b\n# type: scalar\n2\n");
    ASSERT_OK(dataset_read(test_arena, path, &data));
    ck_assert_double_eq(datum_real_scalar(dataset_find(&data, "b")), 2);
}
