// Reading and writing .xlsx files.
#include <runoff/io/detail/workbook/read.ipp>
#include <runoff/io/detail/workbook/write.ipp>
