#define R_NO_REMAP
#include <R_ext/Rdynload.h>
#include <Rinternals.h>

void R_init_smacofrs_extendr(DllInfo *dll);
SEXP smacofrs_open(SEXP arguments);
SEXP smacofrs_close(SEXP arguments);

static const R_ExternalMethodDef externals[] = {
    {"smacofrs_open", (DL_FUNC)&smacofrs_open, 0},
    {"smacofrs_close", (DL_FUNC)&smacofrs_close, 1},
    {NULL, NULL, 0}};

/* extendr registers the .Call routines. */
void R_init_smacofrs(DllInfo *dll) {
  R_registerRoutines(dll, NULL, NULL, NULL, externals);
  R_useDynamicSymbols(dll, FALSE);
  R_init_smacofrs_extendr(dll);
}
