/* What a walk over a MAT-file has found, before matio reads it. */
#ifndef LMI_IO_MAT_SURVEY_H
#define LMI_IO_MAT_SURVEY_H

#include "src/io/bytes.h"

enum { MAT_HEADER_SIZE = 128, MAT_WORD_SIZE = 4 };

typedef struct {
    const char *object_name; /* if it is of one of MATLAB's newer classes, which matio cannot read */
    bool is_triplets;        /* see version_4.h */
} SurveyedVariable;

typedef struct {
    bool is_hdf5;
    bool is_mended;
    Bytes mended; /* if so, the file as matio should see it */
    Index count, room;
    SurveyedVariable *variables;
} Survey;

static inline lmi_error survey_add(Arena *arena, Survey *survey, SurveyedVariable variable)
{
    RESERVE(arena, survey->variables, survey->room, survey->count + 1);
    survey->variables[survey->count++] = variable;
    return LMI_OK;
}

static inline uint32_t mat_word_at(const char *bytes, bool big_endian)
{
    uint32_t word = 0;
    for (int k = 0; k < MAT_WORD_SIZE; k++)
        word = word << 8 | (unsigned char)bytes[big_endian ? k : MAT_WORD_SIZE - 1 - k];
    return word;
}

static inline void mat_set_word(char *bytes, bool big_endian, uint32_t word)
{
    for (int k = 0; k < MAT_WORD_SIZE; k++)
        bytes[big_endian ? MAT_WORD_SIZE - 1 - k : k] = (char)(word >> 8 * k & 0xFF);
}

#endif
