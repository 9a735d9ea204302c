/* Fortran's string concatenation, as gfortran calls it. It is all that the LAPACK in OpenBLAS needs
 * of the Fortran runtime, which is under the GPL and so stays out of the wheel. */
#include <stddef.h>

/* The result is cut off, or padded with blanks, to its own length. */
void concat_string(size_t length, char* result, size_t first_length, const char* first,
                   size_t second_length, const char* second) __asm__("_gfortran_concat_string");

void concat_string(size_t length, char* result, size_t first_length, const char* first,
                   size_t second_length, const char* second) {
  for (size_t k = 0; k < length; ++k) result[k] = ' ';
  for (size_t k = 0; k < length && k < first_length; ++k) result[k] = first[k];
  for (size_t k = 0; first_length + k < length && k < second_length; ++k) {
    result[first_length + k] = second[k];
  }
}
