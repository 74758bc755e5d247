#pragma once

// The definitions of this folder, for compiled mode.
