// Orleans, whose namespace every file gets through the broker's packages, has an ErrorCode too.
global using ErrorCode = SwanOrleans.OpenFlow.ErrorCode;
global using Word = System.Runtime.Intrinsics.Vector256<ulong>;
