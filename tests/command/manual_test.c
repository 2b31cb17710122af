/* Runs the examples of the manual, as tests/command/README.md describes. */
#include <limits.h>
#include <stdlib.h>
#include <unistd.h>

#include "tests/command/case.h"
#include "tests/command/process.h"
#include "tests/command/transcript.h"
#include "tests/support/files.h"

static const char FENCE[] = "```", PROMPT[] = "$ ";

typedef struct {
    const char *name;
    const char *rest; /* the text not yet read */
    int line;         /* the number of the last line read */
    int exit_code;    /* of the last command, for $? */
} Page;

typedef struct {
    const char *place; /* page and line, for messages */
    const char *language, *file, *text;
} Block;

static const char PAGES[] = "{README,doc/*,doc/*/*,examples/*,examples/*/*}.md";

static const char *after_line(const char *text)
{
    const char *end = strchrnul(text, '\n');
    return end + (*end == '\n');
}

static char *text_between(const char *begin, const char *end)
{
    return arena_format(test_arena, "%.*s", (int)(end - begin), begin);
}

/* Reads through the next fence, and returns the start of its line, or NULL at the page's end. */
static const char *read_fence(Page *page)
{
    while (*page->rest) {
        const char *line = page->rest;
        page->rest = after_line(line);
        page->line++;
        if (starts_with(line + strspn(line, " "), FENCE))
            return line;
    }
    return NULL;
}

static bool read_block(Page *page, Block *block)
{
    const char *opening = read_fence(page);
    if (!opening)
        return false;
    const char *begin = page->rest;
    char *words = text_between(opening + strspn(opening, " `"), begin);
    block->place = arena_format(test_arena, "%s:%d", page->name, page->line);
    block->language = strsep(&words, " \n");
    block->file = words ? strsep(&words, " \n") : "";
    const char *closing = read_fence(page);
    ck_assert_msg(closing, "%s: the block is never closed", block->place);
    block->text = text_between(begin, closing);
    return true;
}

/* The folder looks like a built clone, so that `lmi`, `./lmi` and `examples/...` all work. */
static void prepare_folder(void)
{
    char program[PATH_MAX];
    ck_assert_msg(realpath("lmi", program), "lmi is missing: run the tests from the build folder");
    ck_assert_int_eq(symlink(program, scratch_path("lmi")), 0);
    ck_assert_int_eq(symlink(source_path("examples"), scratch_path("examples")), 0);
    ck_assert_int_eq(symlink(source_path("models"), scratch_path("models")), 0);
}

static void run_command(Page *page, const Block *block, const char *command, const char *shown)
{
    scratch_text(".command",
                 arena_format(test_arena, "PATH=$PWD:$PATH\n(exit %d)\n%s", page->exit_code, command));
    Finished run = process_finish(process_start("/bin/sh", scratch_folder(), ".command 2>&1 </dev/null", -1));
    page->exit_code = run.code;
    ck_assert_msg(transcript_matches(shown, run.output),
                  "%s: %.300sprints\n%.1500s\nbut the page shows\n%.1500s", block->place, command, run.output,
                  shown);
    ck_assert_msg(run.code == 0 || shown[strspn(shown, ". \n")],
                  "%s: %.300sexits with %d, which the page hides", block->place, command, run.code);
}

static const char *after_command(const char *command)
{
    const char *end = after_line(command);
    while (*end && starts_with(end - 2, "\\\n"))
        end = after_line(end);
    return end;
}

static void run_console(Page *page, const Block *block)
{
    ck_assert_msg(starts_with(block->text, PROMPT), "%s: a console block begins with \"%s\"", block->place,
                  PROMPT);
    for (const char *command = block->text; *command;) {
        const char *shown = after_command(command);
        const char *next = shown;
        while (*next && !starts_with(next, PROMPT))
            next = after_line(next);
        run_command(page, block, text_between(command + strlen(PROMPT), shown), text_between(shown, next));
        command = next;
    }
}

static bool later_block_names(Page page, const char *file)
{
    for (Block block; read_block(&page, &block);)
        if (strstr(block.text, file))
            return true;
    return false;
}

static void run_model(const Page *page, const Block *block)
{
    if (strstr(block->text, "# expect ")) {
        const char *name = block->file[0] ? block->file : "model.lmi";
        case_run_as(block->place, scratch_text(name, block->text), "", 0);
    } else {
        ck_assert_msg(block->file[0] && later_block_names(*page, block->file),
                      "%s: the model states no answer, and no later block uses it", block->place);
    }
}

REPEATED_TEST(every_example_gives_the_answer_that_it_states, source_file_count(PAGES))
{
    const char *path = source_file(PAGES, _i);
    Page page = {.name = path + strlen(source_root()) + 1, .rest = file_text(path)};
    prepare_folder();
    for (Block block; read_block(&page, &block);) {
        ck_assert_msg(block.language[0], "%s: name the block's language, such as lmi, console or text",
                      block.place);
        if (block.file[0])
            scratch_text(block.file, block.text);
        if (strcmp(block.language, "lmi") == 0)
            run_model(&page, &block);
        else if (strcmp(block.language, "console") == 0)
            run_console(&page, &block);
    }
}
