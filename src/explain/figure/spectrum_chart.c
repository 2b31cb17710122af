#include <math.h>

#include "src/base/utf8.h"
#include "src/explain/figure/canvas.h"
#include "src/explain/figure/charts.h"

enum { STRIPS = 2, WIDTH = 592, MOST_NAME = 22, ZERO_GAP = 48, RIGHT = 564, DIGITS = 16, RADIUS = 4 };

typedef struct {
    Series strips[STRIPS];
    int count;
    double negligible;
    int lowest, highest, decades; /* powers of ten, and how many lie between two ticks */
    double zero;                  /* where 0 stands */
    bool has_negative;
} Spectra;

static bool is_sized(const Spectra *spectra, double value)
{
    return isfinite(value) && fabs(value) > spectra->negligible;
}

static void fit_axis(Spectra *spectra)
{
    double most = 0;
    for (int s = 0; s < spectra->count; s++)
        for (Index k = 0; k < spectra->strips[s].count; k++)
            if (isfinite(spectra->strips[s].values[k]))
                most = fmax(most, fabs(spectra->strips[s].values[k]));
    spectra->negligible = most * pow(10, -DIGITS);
    most = most > 0 ? most : 1;
    double least = most;
    for (int s = 0; s < spectra->count; s++) {
        for (Index k = 0; k < spectra->strips[s].count; k++) {
            double value = spectra->strips[s].values[k];
            least = is_sized(spectra, value) ? fmin(least, fabs(value)) : least;
            spectra->has_negative |= is_sized(spectra, value) && value < 0;
        }
    }
    spectra->highest = (int)ceil(log10(most));
    int span = (int)fmax(spectra->highest - floor(log10(least)), 1);
    spectra->decades = (span + 5) / 6;
    spectra->lowest = spectra->highest - (span + spectra->decades - 1) / spectra->decades * spectra->decades;
}

static double x_of(const Spectra *spectra, double power)
{
    double left = spectra->zero + ZERO_GAP;
    return left + (RIGHT - left) * (power - spectra->lowest) / (spectra->highest - spectra->lowest);
}

/* Each place gets at most one mark of each sign, so a large matrix makes no large picture. */
static void draw_strip(Canvas *canvas, const Spectra *spectra, int s, double y)
{
    const Series *strip = &spectra->strips[s];
    Colour colour = s == 0 ? COLOUR_BLUE : COLOUR_ORANGE;
    bool is_taken[2][WIDTH / 2] = {0};
    canvas_line(canvas, (Pen){COLOUR_GREY, DASH_DOTS, 1, "·"}, (Spot){spectra->zero, y}, (Spot){RIGHT, y});
    for (Index k = 0; k < strip->count; k++) {
        double value = strip->values[k];
        bool is_negative = is_sized(spectra, value) && value < 0;
        double x = is_sized(spectra, value) ? x_of(spectra, log10(fabs(value))) : spectra->zero;
        bool *taken = &is_taken[is_negative][(int)(x / 2)];
        if (*taken || !isfinite(value))
            continue;
        *taken = true;
        canvas_disc(canvas, (Pen){colour, DASH_NONE, 1.5, is_negative ? "○" : "●"}, (Spot){x, y}, RADIUS,
                    is_negative);
    }
}

static void draw_name(Canvas *canvas, const char *name, Spot spot)
{
    int length = 0;
    for (int shown = 0; name[length] && (shown < MOST_NAME || utf8_continues(name[length])); length++)
        shown += !utf8_continues(name[length]);
    canvas_text(canvas, spot, ALIGN_RIGHT, "%.*s%s", length, name, name[length] ? "…" : "");
}

static void draw_tick(Canvas *canvas, Spot spot)
{
    canvas_line(canvas, (Pen){COLOUR_INK, DASH_NONE, 1, "┬"}, spot, (Spot){spot.x, spot.y + 4});
}

static void draw_axis(Canvas *canvas, const Spectra *spectra, double y)
{
    canvas_line(canvas, (Pen){COLOUR_INK, DASH_NONE, 1, "─"}, (Spot){spectra->zero + ZERO_GAP, y},
                (Spot){RIGHT, y});
    draw_tick(canvas, (Spot){spectra->zero, y});
    canvas_text(canvas, (Spot){spectra->zero, y + GLYPH_HEIGHT}, ALIGN_CENTRE, "0");
    for (int power = spectra->lowest; power <= spectra->highest; power += spectra->decades) {
        draw_tick(canvas, (Spot){x_of(spectra, power), y});
        canvas_text(canvas, (Spot){x_of(spectra, power), y + GLYPH_HEIGHT}, ALIGN_CENTRE,
                    power ? "1e%d" : "1", power);
    }
    if (!spectra->has_negative)
        return;
    y += 2 * GLYPH_HEIGHT;
    canvas_disc(canvas, (Pen){COLOUR_INK, DASH_NONE, 1.5, "○"}, (Spot){spectra->zero, y}, RADIUS, true);
    canvas_text(canvas, (Spot){spectra->zero + 12, y}, ALIGN_LEFT, "negative, placed by its size");
}

static void draw_spectra(const void *data, Medium medium, Page *page)
{
    const Spectra *spectra = data;
    double pitch = medium == MEDIUM_TEXT ? GLYPH_HEIGHT : 22;
    double height = pitch * spectra->count + GLYPH_HEIGHT * (2 + spectra->has_negative);
    Canvas canvas = canvas_begin(medium, page, WIDTH, height, "Eigenvalues");
    double y = GLYPH_HEIGHT / 2.0;
    for (int s = 0; s < spectra->count; s++) {
        draw_name(&canvas, spectra->strips[s].name, (Spot){spectra->zero - 20, y});
        draw_strip(&canvas, spectra, s, y);
        y += pitch;
    }
    draw_axis(&canvas, spectra, y);
    canvas_end(&canvas);
}

void add_spectrum_chart(Document *document, Series lmi, Series multiplier)
{
    Spectra spectra = {0};
    int widest = 0;
    if (lmi.count > 0)
        spectra.strips[spectra.count++] = lmi;
    if (multiplier.count > 0)
        spectra.strips[spectra.count++] = multiplier;
    for (int s = 0; s < spectra.count; s++)
        widest = page_wider(widest, spectra.strips[s].name);
    spectra.zero = GLYPH_WIDTH * ((double)index_min(widest, MOST_NAME + 1) + 2.5);
    fit_axis(&spectra);
    document_figure(document, draw_spectra, &spectra);
}
