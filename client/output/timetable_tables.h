// A schedule as rows: what each machine does, and how each job fares.
#pragma once

#include "common/shop/checker.h"
#include "common/shop/instance.h"
#include "common/text/table.h"

namespace flowgrid {

// For people: the jobs in the order in which they start, with their due dates.
TitledTable JobTable(const Instance& instance, const ShopNames& names, const Sequence& sequence,
                     const CheckedSchedule& checked);

// For people: the operations, machine by machine.
TitledTable MachineTable(const Instance& instance, const ShopNames& names,
                         const CheckedSchedule& checked);

// For programs and spreadsheets: the same columns for any instance. A job's tardiness stands in its
// last operation only, so that the column adds up to the total.
TitledTable OperationRecords(const Instance& instance, const ShopNames& names,
                             const CheckedSchedule& checked);

}  // namespace flowgrid
