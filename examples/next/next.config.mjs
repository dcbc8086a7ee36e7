import { withWeftwork } from "weftwork/next";

export default withWeftwork({});
