# Joins the report's page, style and scripts into one string, so that the library needs no data files.
set(report_folder ${PROJECT_SOURCE_DIR}/src/present/report)
foreach(part page.html style.css elements.js chart.js grid.js table.js page.js)
  string(REPLACE . _ variable ${part})
  file(READ ${report_folder}/${part} ${variable})
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${report_folder}/${part})
endforeach()
string(CONFIGURE "${page_html}" report_page @ONLY)
file(CONFIGURE OUTPUT generated/present/report_page.hpp @ONLY CONTENT [[
#pragma once
#include <string_view>
namespace surmise::present {
constexpr std::string_view report_template = R"page(@report_page@)page";
}
]])
